//! The parser's messages quote what the user wrote, and that may be a token in the wrong place.

/// The message with its quotation, if that is a slip for one of the names that it lists, and otherwise without.
pub fn without_values(message: &str) -> String {
    if message.starts_with("invalid ")
        && let Some((_, expected)) = message.rsplit_once(", expected ")
    {
        return format!("expected {}", expected.replace("a sequence", "a list").replace("f64", "a number"));
    }
    if let Some((key, known)) =
        message.strip_prefix("unknown field `").and_then(|rest| rest.rsplit_once("`, expected "))
    {
        let quoted = if is_slip(key, known) { format!(" `{key}`") } else { String::new() };
        return format!("unknown key{quoted}, expected {known}");
    }
    match message.strip_prefix('`').and_then(|rest| rest.rsplit_once("` is not one of ")) {
        Some((value, choices)) if !is_slip(value, choices) => format!("expected one of {choices}"),
        _ => message.into(),
    }
}

fn is_slip(written: &str, listed: &str) -> bool {
    let written = written.to_lowercase();
    let mut names = listed.split([' ', ',', '`']).filter(|name| !name.is_empty());
    names.any(|name| name.starts_with(&written) || strsim::damerau_levenshtein(name, &written) <= 2)
}
