//! The lines and numbers of OBJ and MTL text, as different programs write them.

use std::borrow::Cow;

pub struct Statement<'a> {
    /// The number of the line on which it begins, counting from 1.
    pub line: usize,
    text: Cow<'a, str>,
}

impl Statement<'_> {
    /// The first word, and the rest.
    pub fn split(&self) -> (&str, &str) {
        self.text.split_once(char::is_whitespace).map_or((&self.text, ""), |(word, rest)| (word, rest.trim()))
    }
}

/// Splits text into statements, skipping comments. A line that ends in a backslash continues on the next.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    std::iter::from_fn(move || {
        let (line, first) = lines.find(|(_, text)| !text.is_empty() && !text.starts_with('#'))?;
        let mut text = Cow::Borrowed(first);
        while text.ends_with('\\') && !first.contains(" #") {
            let joined = text.to_mut();
            joined.pop();
            joined.extend([" ", lines.next().map_or("", |(_, next)| next)]);
        }
        Some(Statement { line, text })
    })
}

/// Returns the words before any comment. Only a `#` that begins a word starts one, since Windows prints "1.#QNAN".
pub fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split_whitespace().take_while(|word| !word.starts_with('#'))
}

/// Removes a trailing comment from a name. A `#` before a digit, as in 3ds Max's "Material #2", starts no comment.
pub fn uncommented(name: &str) -> &str {
    let split =
        name.split_once(" #").filter(|(_, after)| !after.starts_with(|first: char| first.is_ascii_digit()));
    split.map_or(name, |(before, _)| before.trim_end().trim_matches('"'))
}

/// Reads finite numbers, and remembers whether any had a decimal comma.
#[derive(Default)]
pub struct Numbers {
    pub had_comma: bool,
}

impl Numbers {
    pub fn read(&mut self, word: &str) -> Option<f64> {
        let unusual = |_| {
            let word = word
                .split_once('#')
                .filter(|(before, _)| !before.ends_with('.'))
                .map_or(word, |(before, _)| before);
            let word = word.trim_end_matches([',', ';']);
            word.replacen(',', ".", 1).parse::<f64>().inspect(|_| self.had_comma |= word.contains(','))
        };
        word.parse().or_else(unusual).ok().filter(|number| number.is_finite())
    }

    pub fn next<'a, const N: usize>(
        &mut self,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Option<[f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = self.read(words.next()?)?;
        }
        Some(numbers)
    }
}
