//! Keeps a panic's message off the screen until the terminal is restored.

use std::panic::{AssertUnwindSafe, catch_unwind, set_hook};
use std::sync::{Mutex, PoisonError};

use super::{CommandError, CommandResult};
use crate::event::Text;

static LAST: Mutex<Option<Text>> = Mutex::new(None);

/// Runs a command; a panic is logged, and if it ends the command it becomes the failure.
pub fn contained(command: impl FnOnce() -> CommandResult) -> CommandResult {
    set_hook(Box::new(|panic| {
        let message = Text::from(panic.to_string());
        tracing::error!("{message}");
        *LAST.lock().unwrap_or_else(PoisonError::into_inner) = Some(message);
    }));
    catch_unwind(AssertUnwindSafe(command)).unwrap_or_else(|_| Err(failure()))
}

/// The last panic, of any thread.
pub fn failure() -> CommandError {
    let message = LAST.lock().unwrap_or_else(PoisonError::into_inner).take().unwrap_or_default();
    CommandError::Other(format!("stopped by a bug, and no longer watching: {message}"))
}
