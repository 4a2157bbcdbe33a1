//! Finds Jupyter kernels, talks to them on loopback, and verifies a lesson by running it.
//!
//! Everything here blocks; the sockets are served by a runtime of their own.

mod client;
mod discover;
mod execute;
mod process;
mod setup;
mod transcript;
pub mod verify;

pub use client::Kernel;
pub use discover::{Launcher, discover};
pub use execute::{Completions, Ending, Execution, Order, Watcher};
pub use setup::Setup;
pub use transcript::Transcript;

#[derive(Clone, Debug, thiserror::Error)]
pub enum KernelError {
    #[error(
        "no kernel for {0} was found; install one, or for Python create a `.venv` with ipykernel beside the lessons"
    )]
    NoneFor(String),
    #[error("there is no kernel named `{name}`; {known}")]
    Unknown { name: String, known: String },
    #[error("{python} has no ipykernel; install it with `{command}`")]
    NoIpykernel { python: String, command: String },
    #[error("the kernel {kernel} did not start: {why}")]
    Start { kernel: String, why: String },
    #[error("stopped before the kernel was ready")]
    Stopped,
}
