mod notebook;
mod student;
mod toolkit;
