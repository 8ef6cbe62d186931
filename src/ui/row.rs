//! A line that gives up its least important parts first when it is short of room.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// How much a part is needed, from the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    Always,
    /// Always there, but cut short if need be.
    Name,
    High,
    Medium,
    Low,
}

#[derive(Clone)]
struct Segment {
    span: Span<'static>,
    width: usize,
    importance: Importance,
    gap: usize,
    right: bool,
    shorter: Option<String>,
}

impl Segment {
    fn reword(&mut self, text: String) {
        (self.width, self.span.content) = (text.width(), text.into());
    }
}

#[derive(Clone, Default)]
pub struct Row {
    parts: Vec<Segment>,
    /// Fills the whole width.
    fill: Option<Style>,
}

/// A name is cut to this before anything of high need is dropped.
const SHORT_NAME: usize = 18;

impl Row {
    pub fn of(span: impl Into<Span<'static>>) -> Self {
        Self::default().then(Importance::Name, span)
    }

    /// A place's name after `gap` spaces; in English it can do without some of its words.
    pub fn place(name: String, gap: usize) -> Self {
        let shorter = name.replace(" Prefecture", "").replace("the Coast of ", "").replace("Adjacent Sea of", "Near");
        Self::default().push(Importance::Name, name.into(), gap, false).or_shorter(shorter)
    }

    fn push(mut self, importance: Importance, span: Span<'static>, gap: usize, right: bool) -> Self {
        if !span.content.is_empty() {
            self.parts.push(Segment { width: span.width(), span, importance, gap, right, shorter: None });
        }
        self
    }

    /// Adds a part, set off by two spaces.
    pub fn then(self, importance: Importance, span: impl Into<Span<'static>>) -> Self {
        self.push(importance, span.into(), 2, false)
    }

    /// Adds a part, set off by one space.
    pub fn close(self, importance: Importance, span: impl Into<Span<'static>>) -> Self {
        self.push(importance, span.into(), 1, false)
    }

    pub fn maybe(self, importance: Importance, span: Option<impl Into<Span<'static>>>) -> Self {
        self.then(importance, span.map(Into::into).unwrap_or_default())
    }

    /// Adds a part at the right edge.
    pub fn right(self, importance: Importance, span: impl Into<Span<'static>>) -> Self {
        self.push(importance, span.into(), 2, true)
    }

    /// Gives the last part a form to fall back on.
    pub fn or_shorter(mut self, text: String) -> Self {
        self.parts.last_mut().into_iter().for_each(|part| part.shorter = Some(text.clone()));
        self
    }

    pub fn append(mut self, other: Self) -> Self {
        self.parts.extend(other.parts);
        self
    }

    pub fn filled(self, style: Style) -> Self {
        Self { fill: Some(style), ..self }
    }

    pub fn styled(mut self, style: Style) -> Self {
        self.parts.iter_mut().for_each(|part| part.span.style = style.patch(part.span.style));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn width(&self) -> usize {
        self.width_with(usize::MAX)
    }

    fn width_with(&self, longest_name: usize) -> usize {
        let width = |part: &Segment| {
            part.width.min(if part.importance == Importance::Name { longest_name } else { usize::MAX })
        };
        self.parts.iter().map(width).sum::<usize>() + self.parts.iter().skip(1).map(|part| part.gap).sum::<usize>()
    }

    /// All of it, as plain text.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for part in &self.parts {
            text.extend(std::iter::repeat_n(' ', if text.is_empty() { 0 } else { part.gap }));
            text.push_str(part.span.content.trim());
        }
        text
    }

    fn fit(&mut self, room: usize) {
        for at in (0..self.parts.len()).rev() {
            if self.width() <= room {
                return;
            }
            let part = &mut self.parts[at];
            if let Some(shorter) = part.shorter.take() {
                part.reword(shorter);
            }
        }
        loop {
            let least = self
                .parts
                .iter()
                .enumerate()
                .filter(|(_, part)| part.importance > Importance::Name)
                .max_by_key(|(_, part)| part.importance);
            let Some((at, part)) = least else { break };
            let longest_name = if part.importance == Importance::High { SHORT_NAME } else { 3 * SHORT_NAME };
            if self.width_with(longest_name) <= room {
                break;
            }
            self.parts.remove(at);
        }
        for _ in 0..self.parts.len() {
            let excess = self.width().saturating_sub(room);
            let longest =
                self.parts.iter_mut().filter(|part| part.importance == Importance::Name).max_by_key(|part| part.width);
            let Some(part) = longest.filter(|_| excess > 0) else { break };
            part.reword(shorten(&part.span.content, part.width.saturating_sub(excess).max(6)));
        }
    }

    pub fn fitted(mut self, room: usize) -> Self {
        self.fit(room);
        self
    }

    /// Draws into the first line of `area`.
    pub fn draw(mut self, area: Rect, buffer: &mut Buffer) {
        let area = Rect { height: area.height.min(1), ..area }.intersection(buffer.area);
        if area.is_empty() {
            return;
        }
        if let Some(fill) = self.fill {
            buffer.set_style(area, fill);
        }
        self.fit(area.width.into());
        let mut slack = usize::from(area.width).saturating_sub(self.width());
        self.parts.sort_by_key(|part| part.right);
        let mut x = area.x;
        for (number, part) in self.parts.iter().enumerate() {
            let gap = if number > 0 { part.gap } else { 0 } + if part.right { std::mem::take(&mut slack) } else { 0 };
            x = x.saturating_add(gap as u16).min(area.right());
            x = write(&part.span, Rect { x, width: area.right() - x, ..area }, buffer);
        }
    }
}

/// Writes a span, and returns the column after it; ASCII is spared the search for graphemes.
fn write(span: &Span<'_>, line: Rect, buffer: &mut Buffer) -> u16 {
    if !span.content.is_ascii() {
        return buffer.set_span(line.x, line.y, span, line.width).0;
    }
    let cells = line.positions().zip(span.content.chars().filter(|character| !character.is_control()));
    line.x
        + cells.map(|(position, character)| _ = buffer[position].set_char(character).set_style(span.style)).count()
            as u16
}

/// Draws rows from the top of `area`, as many as fit.
pub fn draw_rows(rows: impl IntoIterator<Item = Row>, area: Rect, buffer: &mut Buffer) {
    area.rows().zip(rows).for_each(|(line, row)| row.draw(line, buffer));
}

/// The start of `text` that fits in `room` cells.
fn head(text: &str, room: usize) -> &str {
    let mut used = 0;
    let end = text.char_indices().find(|(_, character)| {
        used += character.width().unwrap_or(0);
        used > room
    });
    end.map_or(text, |(end, _)| &text[..end])
}

fn shorten(text: &str, room: usize) -> String {
    if text.width() <= room { text.into() } else { format!("{}..", head(text, room.saturating_sub(2)).trim_end()) }
}

/// Pads with spaces to `cells`, counting wide characters as two.
pub fn pad(text: &str, cells: usize) -> String {
    format!("{text}{}", " ".repeat(cells.saturating_sub(text.width())))
}

/// Breaks text into rows, at spaces where it has them.
pub fn wrap(mut text: &str, room: u16, style: Style) -> Vec<Row> {
    let mut rows = Vec::new();
    while !text.is_empty() {
        let mut line = head(text, usize::from(room).max(2));
        if line.len() < text.len() {
            line = line.rfind(' ').filter(|space| *space > line.len() / 2).map_or(line, |space| &line[..space]);
        }
        let line = if line.is_empty() { text } else { line };
        rows.push(Row::of(Span::styled(line.to_owned(), style)));
        text = text[line.len()..].trim_start();
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(row: &Row, width: u16) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, 1));
        row.clone().draw(buffer.area, &mut buffer);
        buffer.content.iter().map(|cell| cell.symbol()).collect()
    }

    #[test]
    fn the_least_needed_goes_first_and_the_name_is_cut_last() {
        let row = Row::of("Bungo Channel")
            .then(Importance::Always, "M6.6")
            .then(Importance::Low, "deep")
            .right(Importance::Medium, "JST");
        assert_eq!(drawn(&row, 32), "Bungo Channel  M6.6  deep    JST");
        assert_eq!(drawn(&row, 26), "Bungo Channel  M6.6    JST");
        assert_eq!(drawn(&row, 15), "Bungo C..  M6.6");
    }

    #[test]
    fn wrapping_counts_wide_characters_twice() {
        let lines = |text| wrap(text, 7, Style::new()).iter().map(Row::text).collect::<Vec<_>>();
        assert_eq!(lines("強い揺れに警戒"), ["強い揺", "れに警", "戒"]);
        assert_eq!(lines("take cover now"), ["take", "cover", "now"]);
    }
}
