//! What can be wrong with the settings.

use std::path::PathBuf;

use crate::event::Feed;
use crate::geo::PlaceError;

#[derive(Debug, thiserror::Error)]
pub enum ConfigError {
    #[error("{flag}: {problem}")]
    PlaceFlag { flag: &'static str, problem: PlaceError },
    #[error("--coast needs a home; add --home")]
    CoastWithoutHome,
    /// Something that the file says, or that cannot be read from it.
    #[error("{}{problem}", path.as_ref().map(|path| format!("{}: ", path.display())).unwrap_or_default())]
    File { path: Option<PathBuf>, problem: String },
    #[error("[network] `longest_retry` must be at least {least_seconds} s, as {feed} is not on this machine")]
    RetryTooSoon { feed: Feed, least_seconds: u64 },
    #[error("{feed} needs credentials: {remedy}")]
    NoCredentials { feed: Feed, remedy: &'static str },
}

impl ConfigError {
    pub(super) fn in_file(problem: impl ToString) -> Self {
        Self::File { path: None, problem: problem.to_string() }
    }

    /// Names the file, if the error is in it.
    pub(super) fn with_path(self, path: PathBuf) -> Self {
        match self {
            Self::File { problem, .. } => Self::File { path: Some(path), problem },
            other => other,
        }
    }
}

/// What the user should know, though we can run.
#[derive(Debug, PartialEq)]
pub struct ConfigWarning {
    pub problem: &'static str,
    pub remedy: String,
}

impl std::fmt::Display for ConfigWarning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}; {}", self.problem, self.remedy)
    }
}
