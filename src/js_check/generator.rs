//! Random programs, composed from the pieces in `pieces.toml`.

use std::sync::LazyLock;

use fastrand::Rng;
use serde::Deserialize;

use super::Snapshot;
use crate::text::{Result, Source};

const MAX_DEPTH: u8 = 3;

/// Half of the programs may use the pieces that call `choice()`.
#[derive(Deserialize)]
struct Pieces {
    libraries: Vec<Library>,
    passes: Vec<String>,
    typed_passes: Vec<String>,
    texts: Vec<String>,
    boxes: Vec<[String; 2]>,
    twins: Vec<String>,
    holders: Vec<[String; 3]>,
    contexts: Vec<String>,
    deliveries: Vec<String>,
}

#[derive(Deserialize)]
struct Library {
    main: String,
    header: String,
    files: Vec<[String; 2]>,
}

static PIECES: LazyLock<Pieces> =
    LazyLock::new(|| toml::from_str(include_str!("pieces.toml")).expect("the tests read the pieces"));

pub(super) fn generate(random: &mut Rng) -> Result<Snapshot> {
    let library = &PIECES.libraries[random.usize(..PIECES.libraries.len())];
    let may_choose = random.bool();
    let mut generator = Generator {
        random,
        may_choose,
        is_typed: library.main.ends_with("ts"),
        names: 0,
        strings: Vec::new(),
        holders: Vec::new(),
        helpers: String::new(),
    };
    let body = generator.statements(0);
    let main = format!("{}\n{}{body}", library.header.trim(), generator.helpers);

    let files = [(library.main.as_str(), main.as_str())]
        .into_iter()
        .chain(library.files.iter().map(|[name, text]| (name.as_str(), text.as_str())));
    let mut project = Snapshot {
        sources: files.map(|(name, text)| Source::new(name, text)).collect::<Result<_>>()?,
        ..Snapshot::default()
    };
    for (from, importer) in project.sources.iter().enumerate() {
        let specifiers = project.sources.iter().map(|source| format!("./{}", source.name())).zip(0..);
        project.imports.extend(
            specifiers
                .filter(|(specifier, _)| importer.text().contains(specifier))
                .map(|(specifier, file)| ((from as u32, specifier), file)),
        );
    }
    Ok(project)
}

struct Generator<'r> {
    random: &'r mut Rng,
    may_choose: bool,
    is_typed: bool,
    names: usize,
    /// The variables in scope. Each holds a string, with a marker or without.
    strings: Vec<String>,
    /// The places in scope that can be set and read, as `[set, get]`.
    holders: Vec<[String; 2]>,
    /// Declarations for the top of the file.
    helpers: String,
}

impl Generator<'_> {
    fn statements(&mut self, depth: u8) -> String {
        let outside = (self.strings.len(), self.holders.len());
        let count = self.random.usize(2..if depth == 0 { 9 } else { 4 });
        let text = (0..count).map(|_| self.statement(depth) + "\n").collect();
        self.strings.truncate(outside.0);
        self.holders.truncate(outside.1);
        text
    }

    fn statement(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth < MAX_DEPTH { 20 } else { 16 }) {
            0..2 => {
                let (value, name) = (self.string(2), format!("v{}", self.number()));
                self.strings.push(name.clone());
                format!("const {name} = {value};")
            }
            2..6 => format!("sink({});", self.string(3)),
            6..10 => {
                let piece = self.piece(&PIECES.twins);
                let text = self.fill(&piece, |generator| generator.string(1));
                let outputs = ["x", "y"].map(|name| format!("{name}{}", piece.1));
                self.strings.extend(outputs.clone());
                format!("{text}\nsink({});\nsink({});", outputs[0], outputs[1])
            }
            10..16 => self.holder_statement(),
            16..18 => {
                let piece = self.piece(&PIECES.contexts);
                self.with_bodies(&piece.0, depth)
            }
            _ => {
                let piece = self.piece(&PIECES.deliveries);
                let text = self.fill(&piece, |generator| generator.string(1));
                self.strings.push(format!("x{}", piece.1));
                let text =
                    self.with_bodies(&text.replace("BODY", &format!("sink(x{});\nBODY", piece.1)), depth);
                self.strings.pop();
                text
            }
        }
    }

    fn holder_statement(&mut self) -> String {
        if self.holders.is_empty() || self.random.u8(..6) == 0 {
            let number = self.number().to_string();
            let [make, set, get] = PIECES.holders[self.random.usize(..PIECES.holders.len())]
                .clone()
                .map(|part| part.replace('§', &number));
            self.holders.push([set, get]);
            return make.replace("VALUE", &self.string(0));
        }
        let [set, get] = self.holders[self.random.usize(..self.holders.len())].clone();
        if self.random.bool() { format!("sink({get});") } else { set.replace("VALUE", &self.string(1)) }
    }

    fn with_bodies(&mut self, text: &str, depth: u8) -> String {
        let mut parts = text.split("BODY");
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |text, rest| format!("{text}\n{}{rest}", self.statements(depth + 1)))
    }

    /// An expression that gives a string.
    fn string(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth > 0 { 16 } else { 4 }) {
            0..2 if !self.strings.is_empty() => self.strings[self.random.usize(..self.strings.len())].clone(),
            0 | 2 => "source()".to_owned(),
            1 | 3 => "'plain'".to_owned(),
            4..8 => {
                let piece = self.piece(&PIECES.texts);
                self.fill(&piece, |generator| generator.string(depth - 1))
            }
            _ => {
                let value = self.string(depth - 1);
                self.carry(value, depth)
            }
        }
    }

    /// An expression that gives what `value` gives, whatever that is.
    fn carry(&mut self, value: String, depth: u8) -> String {
        if depth > 0 && self.random.u8(..3) == 0 {
            let number = self.number().to_string();
            let [wrap, unwrap] = PIECES.boxes[self.random.usize(..PIECES.boxes.len())]
                .clone()
                .map(|part| part.replace('§', &number));
            let wrapped = self.fill(&(wrap, 0), |generator| generator.string(0)).replace("VALUE", &value);
            let carried = self.carry(format!("({wrapped})"), depth - 1);
            return unwrap.replace("VALUE", &format!("({carried})"));
        }
        let pieces =
            if self.is_typed && self.random.u8(..4) == 0 { &PIECES.typed_passes } else { &PIECES.passes };
        let piece = self.piece(pieces);
        format!("({})", self.fill(&piece, |generator| generator.string(0)).replace("VALUE", &value))
    }

    /// A piece with names of its own, and their number.
    fn piece(&mut self, pieces: &[String]) -> (String, usize) {
        let number = self.number();
        let may_choose = self.may_choose;
        let mut picks = std::iter::repeat_with(|| &pieces[self.random.usize(..pieces.len())]);
        let piece =
            picks.find(|piece| may_choose || !piece.contains("choice()")).expect("the picks never end");
        (piece.replace('§', &number.to_string()), number)
    }

    /// Moves a piece's declarations to the top of the file, and puts a string in the place of each `TEXT`.
    fn fill(&mut self, (piece, _): &(String, usize), mut string: impl FnMut(&mut Self) -> String) -> String {
        let (helpers, rest) = piece.split_once(" ¶ ").unwrap_or(("", piece));
        self.helpers.extend([helpers, if helpers.is_empty() { "" } else { "\n" }]);
        let mut parts = rest.split("TEXT");
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |text, rest| format!("{text}({}){rest}", string(self)))
    }

    fn number(&mut self) -> usize {
        self.names += 1;
        self.names
    }
}
