mod builder;
mod curriculum;
mod templates;
