mod notebook;
mod toolkit;
