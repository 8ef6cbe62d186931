//! Text files as people save them: with a byte-order mark, in UTF-16, with CRLF or blank lines.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::event::limits::FRAME_BYTES;

/// A recorded frame can grow sixfold when it is escaped.
const LINE_BYTES: usize = 6 * FRAME_BYTES + 1024;

/// A line, or why it cannot be read.
pub struct Line {
    pub number: usize,
    pub text: Result<String, String>,
    /// The file ends in the middle of it.
    pub unterminated: bool,
}

impl Line {
    pub fn is_blank(&self) -> bool {
        self.text.as_ref().is_ok_and(|text| text.trim().is_empty())
    }
}

pub struct Lines {
    /// Gone after an error of the file itself.
    reader: Option<Box<dyn BufRead>>,
    number: usize,
    line_end: u8,
}

impl Lines {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") { Self::new(io::stdin()) } else { Self::new(File::open(path)?) }
    }

    pub fn new(reader: impl Read + 'static) -> io::Result<Self> {
        let mut reader = BufReader::new(reader);
        let start = reader.fill_buf()?;
        let only_cr = !start.contains(&b'\n') && start.iter().rev().skip(2).any(|byte| *byte == b'\r');
        // Without a mark, UTF-16 shows in the zero beside the first character, which is ASCII in every format of ours.
        let unmarked = match start {
            [1..0x80, 0, ..] => Some(encoding_rs::UTF_16LE),
            [0, 1..0x80, ..] => Some(encoding_rs::UTF_16BE),
            _ => None,
        };
        let decoded =
            DecodeReaderBytesBuilder::new().encoding(unmarked).utf8_passthru(true).strip_bom(true).build(reader);
        Ok(Self {
            reader: Some(Box::new(BufReader::new(decoded))),
            number: 0,
            line_end: if only_cr { b'\r' } else { b'\n' },
        })
    }
}

impl Iterator for Lines {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        let (reader, mut bytes) = (self.reader.as_mut()?, Vec::new());
        let read = reader.take(LINE_BYTES as u64).read_until(self.line_end, &mut bytes);
        let unterminated = !bytes.ends_with(&[self.line_end]);
        let text = match read {
            Ok(0) => return None,
            Ok(LINE_BYTES) if unterminated => {
                let _ = reader.skip_until(self.line_end);
                Err(format!("the line is longer than {LINE_BYTES} bytes"))
            }
            Ok(_) => match String::from_utf8(bytes) {
                // Files that were joined have a mark at the start of each.
                Ok(text) => Ok(text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']).to_owned()),
                Err(error) if error.utf8_error().error_len().is_none() => Err("the line is cut off".into()),
                Err(_) => Err("the text is neither UTF-8 nor UTF-16; save the file as UTF-8".into()),
            },
            Err(error) => {
                self.reader = None;
                Err(error.to_string())
            }
        };
        self.number += 1;
        Some(Line { number: self.number, text, unterminated: unterminated && self.reader.is_some() })
    }
}

/// The frames in a file: one a line, or a single one that spans the lines.
pub fn frames(lines: Lines) -> Box<dyn Iterator<Item = Line>> {
    let is_whole = |text: &str| serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok();
    let is_frame = |line: &Line| line.text.as_deref().is_ok_and(|text| text.starts_with('{') && is_whole(text));
    let mut lines = lines.skip_while(Line::is_blank).peekable();
    let opens = |line: &Line| {
        line.text.as_deref().is_ok_and(|text| text.trim_start().starts_with(['<', '{', '[']) && !is_whole(text))
    };
    // Frames on lines of their own are passed on as they come, so that a pipe can be followed.
    if !lines.peek().is_some_and(opens) {
        return Box::new(lines.filter(|line| !line.is_blank()));
    }
    let mut lines: Vec<_> = lines.collect();
    let joined = lines.iter().filter_map(|line| line.text.as_deref().ok()).collect::<Vec<_>>().join("\n");
    if lines.iter().any(is_frame) && !is_whole(&joined) {
        lines.retain(|line| !line.is_blank());
    } else if lines.iter().all(|line| line.text.is_ok()) {
        lines.truncate(1);
        lines.iter_mut().for_each(|first| first.text = Ok(joined.clone()));
    } else {
        lines.retain(|line| line.text.is_err());
        lines.truncate(1);
    }
    Box::new(lines.into_iter())
}
