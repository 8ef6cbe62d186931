//! Keys to actions.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use strum::Display;

use super::view::{Navigation, Page};

/// What the user asks of the program behind the screen.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Quit(QuitCause),
    /// The screen has panicked.
    Crash,
    Pause,
    Faster,
    Slower,
    NextFrame,
    /// Ends the warnings that no feed can confirm.
    Dismiss,
    Acknowledge,
    Mute,
}

#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum QuitCause {
    #[strum(to_string = "the user quit")]
    Key,
    #[strum(to_string = "{0} was received")]
    Signal(&'static str),
    #[strum(to_string = "the terminal is gone")]
    TerminalGone,
    #[strum(to_string = "the reader of the output is gone")]
    OutputClosed,
}

#[derive(Clone, Debug, PartialEq)]
pub enum KeyAction {
    Navigation(Navigation),
    Repaint,
    Request(Request),
}

pub fn action(key: KeyEvent) -> Option<KeyAction> {
    let (control, shift) = (key.modifiers.contains(KeyModifiers::CONTROL), key.modifiers.contains(KeyModifiers::SHIFT));
    Some(match key.code {
        _ if key.kind == KeyEventKind::Release => return None,
        KeyCode::Char('c') if control => KeyAction::Request(Request::Quit(QuitCause::Key)),
        KeyCode::Char('l') if control => KeyAction::Repaint,
        _ if control => return None,
        KeyCode::Char('q') => KeyAction::Request(Request::Quit(QuitCause::Key)),
        KeyCode::Char(' ' | 'p') => KeyAction::Request(Request::Pause),
        KeyCode::Char('>' | '.') => KeyAction::Request(Request::Faster),
        KeyCode::Char('<' | ',') => KeyAction::Request(Request::Slower),
        KeyCode::Char('n') => KeyAction::Request(Request::NextFrame),
        KeyCode::Char('x') => KeyAction::Request(Request::Dismiss),
        KeyCode::Char('a') => KeyAction::Request(Request::Acknowledge),
        KeyCode::Char('m') => KeyAction::Request(Request::Mute),
        code => KeyAction::Navigation(match code {
            KeyCode::Up if shift => Navigation::Pan(0, 1),
            KeyCode::Down if shift => Navigation::Pan(0, -1),
            KeyCode::Char('K') => Navigation::Pan(0, 1),
            KeyCode::Char('J') => Navigation::Pan(0, -1),
            KeyCode::Left | KeyCode::Char('H' | 'h') => Navigation::Pan(-1, 0),
            KeyCode::Right | KeyCode::Char('L' | 'l') => Navigation::Pan(1, 0),
            KeyCode::Up | KeyCode::Char('k') | KeyCode::BackTab => Navigation::By(-1),
            KeyCode::Down | KeyCode::Char('j') | KeyCode::Tab => Navigation::By(1),
            KeyCode::PageUp => Navigation::By(-10),
            KeyCode::PageDown => Navigation::By(10),
            KeyCode::Enter | KeyCode::Char('d') => Navigation::Open(Page::Detail),
            KeyCode::Char('f') => Navigation::Open(Page::Feeds),
            KeyCode::Char('?') => Navigation::Open(Page::Help),
            KeyCode::Esc | KeyCode::Backspace => Navigation::Back,
            KeyCode::Char('+' | '=') => Navigation::Zoom(1),
            KeyCode::Char('-') => Navigation::Zoom(-1),
            KeyCode::Char('0') => Navigation::Reframe,
            _ => return None,
        }),
    })
}
