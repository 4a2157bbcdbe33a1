mod names;
mod reading;
mod roots;
