//! Keys to actions.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::view::Page;

/// A change of what is looked at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    By(isize),
    Open(Page),
    Back,
    Zoom(i32),
    Pan(i32, i32),
    Reframe,
}

/// What the user asks of the program behind the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    Quit,
    /// The screen has panicked.
    Crash,
    Pause,
    Faster,
    Slower,
    NextFrame,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Move(Move),
    Acknowledge,
    Mute,
    Repaint,
    Request(Request),
}

pub fn action(key: KeyEvent) -> Option<Action> {
    let (control, shift) = (key.modifiers.contains(KeyModifiers::CONTROL), key.modifiers.contains(KeyModifiers::SHIFT));
    Some(match key.code {
        _ if key.kind == KeyEventKind::Release => return None,
        KeyCode::Char('c') if control => Action::Request(Request::Quit),
        KeyCode::Char('l') if control => Action::Repaint,
        _ if control => return None,
        KeyCode::Char('q') => Action::Request(Request::Quit),
        KeyCode::Char(' ' | 'p') => Action::Request(Request::Pause),
        KeyCode::Char('>' | '.') => Action::Request(Request::Faster),
        KeyCode::Char('<' | ',') => Action::Request(Request::Slower),
        KeyCode::Char('n') => Action::Request(Request::NextFrame),
        KeyCode::Char('a') => Action::Acknowledge,
        KeyCode::Char('m') => Action::Mute,
        code => Action::Move(match code {
            KeyCode::Up if shift => Move::Pan(0, 1),
            KeyCode::Down if shift => Move::Pan(0, -1),
            KeyCode::Char('K') => Move::Pan(0, 1),
            KeyCode::Char('J') => Move::Pan(0, -1),
            KeyCode::Left | KeyCode::Char('H' | 'h') => Move::Pan(-1, 0),
            KeyCode::Right | KeyCode::Char('L' | 'l') => Move::Pan(1, 0),
            KeyCode::Up | KeyCode::Char('k') | KeyCode::BackTab => Move::By(-1),
            KeyCode::Down | KeyCode::Char('j') | KeyCode::Tab => Move::By(1),
            KeyCode::PageUp => Move::By(-10),
            KeyCode::PageDown => Move::By(10),
            KeyCode::Enter | KeyCode::Char('d') => Move::Open(Page::Detail),
            KeyCode::Char('f') => Move::Open(Page::Feeds),
            KeyCode::Char('?') => Move::Open(Page::Help),
            KeyCode::Esc | KeyCode::Backspace => Move::Back,
            KeyCode::Char('+' | '=') => Move::Zoom(1),
            KeyCode::Char('-') => Move::Zoom(-1),
            KeyCode::Char('0') => Move::Reframe,
            _ => return None,
        }),
    })
}
