//! SMT-LIB text as tokens and as bracketed items, with no tree: nesting may be arbitrarily deep.

use std::ops::Range;

/// Parentheses, words, strings and quoted symbols, each with its offset. Comments are passed over.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text[offset..].trim_start();
            let start = text.len() - rest.len();
            let through = |ends: &[char]| rest[1..].find(ends).map_or(rest.len(), |end| end + 2);
            let length = match rest.chars().next()? {
                '(' | ')' => 1,
                ';' => through(&['\n', '\r']),
                quote @ ('"' | '|') => through(&[quote]),
                _ => {
                    let ends_word = |c: char| c.is_whitespace() || "();\"|".contains(c);
                    rest.find(ends_word).unwrap_or(rest.len())
                }
            };
            offset = start + length;
            if !rest.starts_with(';') {
                return Some((start, &rest[..length]));
            }
        }
    })
}

/// Where each outermost token or list lies. `None` if the parentheses do not match.
pub fn items(text: &str) -> Option<Vec<Range<usize>>> {
    let mut items = Vec::new();
    let (mut depth, mut start) = (0usize, 0);
    for (offset, token) in tokens(text) {
        if depth == 0 {
            start = offset;
        }
        match token {
            "(" => depth += 1,
            ")" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            items.push(start..offset + token.len());
        }
    }
    (depth == 0).then_some(items)
}

/// The members of a list, or `None` if the text is not one.
pub fn members(list: &str) -> Option<Vec<&str>> {
    let inside = list.trim().strip_prefix('(')?.strip_suffix(')')?;
    Some(items(inside)?.into_iter().map(|range| &inside[range]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parentheses_in_quotes_and_comments_do_not_count() {
        let list = "(é |a)b| ; (\n(f \")\" (g)))";
        assert_eq!(members(list).unwrap(), ["é", "|a)b|", "(f \")\" (g))"]);
        assert_eq!([members("(a (b)"), members("(a))"), members("a")], [None, None, None]);
    }
}
