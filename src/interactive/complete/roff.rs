//! The summary and the options in the source of a manual page, whether it uses
//! the man macros or the mdoc ones.

/// An option. Its name ends in `=` if it must have a value there.
pub struct Flag {
    pub name: String,
    pub description: String,
}

/// A line of a page.
enum Item {
    Section(String),
    /// The start of a paragraph with a tag, which is here or in the next text.
    Tagged(Option<String>),
    Paragraph,
    Indent,
    Text(String),
    Ignored,
}

/// Text without its changes of font and size, and with its characters named.
fn unescaped(text: &str) -> String {
    fn name(rest: &mut std::str::Chars) -> String {
        match rest.next() {
            Some('(') => rest.take(2).collect(),
            Some('[') => rest.take_while(|&it| it != ']').collect(),
            other => other.into_iter().collect(),
        }
    }
    let (mut plain, mut rest) = (String::new(), text.chars());
    while let Some(character) = rest.next() {
        if character != '\\' {
            plain.push(character);
            continue;
        }
        if rest.as_str().starts_with('*') {
            rest.next();
        } else if !rest.as_str().starts_with(['(', '[']) {
            match rest.next() {
                Some('"') => break,
                Some('f' | 'm' | 'n') => drop(name(&mut rest)),
                Some('s') => drop(rest.find(char::is_ascii_digit)),
                Some('X' | 'h') => {
                    rest.by_ref().filter(|&it| it == '\'').nth(1);
                }
                Some('e' | '\\') => plain.push('\\'),
                Some(' ' | '~') => plain.push(' '),
                Some(kept @ ('-' | '.' | '\'' | '`')) => plain.push(kept),
                _ => {}
            }
            continue;
        }
        plain += match &*name(&mut rest) {
            "aq" | "Aq" | "oq" | "cq" => "'",
            "dq" | "lq" | "rq" | "L\"" | "R\"" => "\"",
            "hy" | "mi" | "en" | "em" | "--" => "-",
            "ti" => "~",
            "ha" => "^",
            "rs" => "\\",
            _ => "",
        };
    }
    plain
}

fn arguments(text: &str) -> Vec<String> {
    let text = text.replace("\\ ", "\\~");
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() && !rest.starts_with("\\\"") {
        let (word, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => rest.split_once([' ', '\t']).unwrap_or((rest, "")),
        };
        words.push(unescaped(word));
        rest = after.trim_start();
    }
    words
}

/// The text of an mdoc line, whose macros may stand anywhere in it.
fn mdoc_text(words: &[String]) -> String {
    const MACROS: &str = "Ar Cm Dq Dv Em Ev Ic Li Nd Nm No Ns Oc Oo Op Pa Pq Ql Sq Sy Va Xc Xo Xr";
    let (mut text, mut is_joined) = (String::new(), true);
    for word in words {
        if !MACROS.split(' ').any(|it| it == word) {
            let is_sign = matches!(&**word, "." | "," | ";" | ":" | ")");
            text += if is_joined || is_sign { "" } else { " " };
            text += if word == "Fl" { "-" } else { word };
        }
        is_joined = matches!(&**word, "Fl" | "Ns") || text.is_empty();
    }
    text
}

fn item(line: &str) -> Item {
    let Some(request) = line.strip_prefix(['.', '\'']) else {
        return match line.trim() {
            "" => Item::Paragraph,
            text => Item::Text(unescaped(text)),
        };
    };
    let words = arguments(request);
    let Some((name, rest)) = words.split_first() else {
        return Item::Ignored;
    };
    match &**name {
        "SH" | "Sh" | "SS" | "Ss" => Item::Section(rest.join(" ")),
        "TP" | "TQ" | "HP" => Item::Tagged(None),
        "IP" if rest.first().is_none_or(String::is_empty) => Item::Indent,
        "IP" => Item::Tagged(rest.first().cloned()),
        "It" => Item::Tagged(Some(mdoc_text(rest))),
        "PP" | "P" | "LP" | "Pp" | "sp" | "RE" | "El" => Item::Paragraph,
        "RS" => Item::Indent,
        "B" | "I" | "SM" => Item::Text(rest.join(" ")),
        "BR" | "BI" | "IR" | "IB" | "RB" | "RI" => Item::Text(rest.concat()),
        "Xr" if rest.len() > 1 => Item::Text(format!(
            "{}({}){}",
            rest[0],
            rest[1],
            rest[2..].concat()
        )),
        "Nd" => Item::Text(format!("- {}", rest.join(" "))),
        "Ar" | "Cm" | "Dq" | "Em" | "Ev" | "Fl" | "Ic" | "Nm" | "Pa" | "Ql"
        | "Sq" => Item::Text(mdoc_text(&words)),
        _ => Item::Ignored,
    }
}

/// The lines of a page that say something, without its definitions of macros.
fn items(page: &str) -> impl Iterator<Item = Item> {
    let name = page.lines().find(|line| line.starts_with(".Nm "));
    let mut is_in_definition = false;
    let lines = page.lines().filter(move |line| {
        is_in_definition |=
            [".de", ".am", ".ig"].iter().any(|it| line.starts_with(it));
        is_in_definition &= line.trim_end() != "..";
        !is_in_definition
    });
    // A bare `.Nm` stands for the first.
    let lines =
        lines.map(move |line| name.filter(|_| line == ".Nm").unwrap_or(line));
    lines.map(item).filter(|it| !matches!(it, Item::Ignored))
}

/// The first sentence of the text that these items start with.
fn sentence(items: &[Item]) -> String {
    let mut words = Vec::new();
    for item in items {
        match item {
            Item::Text(text) => words.extend(text.split_whitespace()),
            Item::Indent | Item::Paragraph if words.is_empty() => {}
            _ => break,
        }
    }
    let is_last = |word: &&str| {
        word.ends_with('.')
            && word.len() > 2
            && !word[..word.len() - 1].contains('.')
    };
    let count = words
        .iter()
        .position(is_last)
        .map_or(words.len(), |at| at + 1);
    let text = words[..count].join(" ");
    text.strip_suffix('.')
        .filter(|it| !it.ends_with([' ', '.']))
        .unwrap_or(&text)
        .to_owned()
}

/// What follows the dash in the section NAME.
pub fn summary(page: &str) -> Option<String> {
    let mut items = items(page);
    items.find(|it| matches!(it, Item::Section(name) if name.eq_ignore_ascii_case("name")))?;
    let section: Vec<_> = items
        .take_while(|it| !matches!(it, Item::Section(_)))
        .collect();
    let text = format!(" {}", sentence(&section));
    let (_, summary) = text.split_once(" - ").or(text.split_once(" -- "))?;
    Some(summary.to_owned())
}

/// The options in a tag such as `-w, --width=COLS`.
fn names_in(tag: &str) -> Vec<String> {
    let words = tag.split([' ', ',', '|']).filter(|it| it.starts_with('-'));
    let mut names = Vec::new();
    for word in words
        .flat_map(|it| [it.replace("[no-]", ""), it.replace("[no-]", "no-")])
    {
        let is_part =
            |it: char| it.is_ascii_alphanumeric() || "-_.".contains(it);
        let (name, rest) =
            word.split_at(word.find(|it| !is_part(it)).unwrap_or(word.len()));
        let name =
            format!("{name}{}", if rest.starts_with('=') { "=" } else { "" });
        if name.contains(char::is_alphanumeric) && !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

pub fn flags(page: &str) -> Vec<Flag> {
    let items: Vec<_> = items(page).collect();
    let (mut flags, mut waiting) = (Vec::new(), Vec::new());
    for start in 0..items.len() {
        let (tag, body) = match &items[start..] {
            [Item::Tagged(Some(tag)), body @ ..]
            | [Item::Tagged(None), Item::Text(tag), body @ ..]
            | [
                Item::Paragraph | Item::Section(_),
                Item::Text(tag),
                Item::Indent,
                body @ ..,
            ] => (tag, body),
            _ => continue,
        };
        if !tag.trim_start().starts_with('-') {
            continue;
        }
        // Tags in a row share the text after the last.
        waiting.extend(names_in(tag));
        let description = sentence(body);
        if !description.is_empty() {
            flags.extend(waiting.drain(..).map(|name| Flag {
                name,
                description: description.clone(),
            }));
        }
    }
    flags
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_found_in_each_style_of_page() {
        for page in [
            ".TP\n\\fB\\-w\\fR, \\fB\\-\\-wide\\fR=\\fI\\,N\\/\\fR\nUse N\ncolumns. More.",
            ".TP\n.B \\-w\n.TQ\n.BI \\-\\^\\-wide= N\nUse\n.I N\ncolumns.\n.PP\nMore",
            ".PP\n\\-w <n>, \\-\\-wide=<n>\n.RS 4\nUse N columns\\&.\n.RE",
            ".IP \"\\-w, \\-\\-wide=N\" 4\n.IX Item \"x\"\nUse \\s-1N\\s0 columns.",
            ".It Fl w , Fl -wide Ns = Ns Ar n\nUse\n.Ar N\ncolumns.\n.El",
        ] {
            let found = flags(page)
                .into_iter()
                .map(|it| format!("{} {}", it.name, it.description));
            assert_eq!(
                found.collect::<Vec<_>>(),
                ["-w Use N columns", "--wide= Use N columns"],
                "{page}"
            );
        }
    }

    #[test]
    fn the_summary_follows_the_names() {
        for page in [
            ".\\\" note\n.SH \"NAME\"\na, b \\- do a\nthing\n.de X\nnot this\n..\n.SH SYNOPSIS",
            ".Sh NAME\n.Nm a\n.Nd do a thing\n.Sh SYNOPSIS",
        ] {
            assert_eq!(summary(page).as_deref(), Some("do a thing"), "{page}");
        }
    }
}
