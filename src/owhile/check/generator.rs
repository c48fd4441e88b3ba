//! Random programs that mostly run to their end.
//!
//! Each name keeps one kind of value, a new object gets the fields `v` and `next` at once, and loops
//! count. The field `w` comes and goes, and a few statements are careless, so that some runs abort.

use fastrand::Rng;

const OBJECTS: [&str; 3] = ["a", "b", "c"];
const INTEGERS: [&str; 4] = ["x", "y", "z", "k"];
const BOOLEANS: [&str; 3] = ["p", "q", "r"];
const MAX_DEPTH: usize = 3;

pub(crate) fn generate(random: &mut Rng) -> String {
    let mut generator = Generator { random, objects: Vec::new(), depth: 0 };
    let first = generator.allocation();
    let length = generator.random.usize(2..10);
    format!("{first};\n{}\n", generator.statements(length).join(";\n"))
}

struct Generator<'r> {
    random: &'r mut Rng,
    /// The variables that are sure to hold a complete object here.
    objects: Vec<&'static str>,
    depth: usize,
}

impl Generator<'_> {
    fn statements(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.statement()).collect()
    }

    fn statement(&mut self) -> String {
        let choices = if self.depth < MAX_DEPTH { 100 } else { 76 };
        match self.random.u8(..choices) {
            0..9 => self.allocation(),
            9..19 => {
                let (object, alias) = (self.object(), self.pick(&OBJECTS));
                self.objects.push(alias);
                format!("{alias} = {object}")
            }
            19..35 => format!("{} = {}", self.pick(&INTEGERS), self.integer(2)),
            35..41 => format!("{} = {}", self.pick(&BOOLEANS), self.boolean(2)),
            41..56 => format!("{}.v = {}", self.object(), self.integer(2)),
            56..65 => format!("{}.next = {}", self.object(), self.object()),
            65..70 => {
                let object = self.object();
                format!("delete {object}.v; {object}.v = {}", self.integer(0))
            }
            70..72 => format!("{{}}.v = {}", self.integer(1)),
            72..75 => "skip".to_owned(),
            75 => self.careless(),
            76..80 => self.passing_field(),
            80..92 => self.branch(),
            _ => self.repetition(),
        }
    }

    fn allocation(&mut self) -> String {
        let name = self.pick(&OBJECTS);
        self.objects.retain(|&other| other != name);
        let value = self.integer(1);
        let next =
            if self.objects.is_empty() || self.random.bool() { name.to_owned() } else { self.object() };
        self.objects.push(name);
        format!("{name} = {{}}; {name}.v = {value}; {name}.next = {next}")
    }

    fn passing_field(&mut self) -> String {
        let object = self.object();
        let value = if self.random.bool() { self.integer(1) } else { "{}".to_owned() };
        let between = self.block(0);
        match self.random.u8(..3) {
            0 => format!("{object}.w = {value}; {between} delete {object}.w"),
            1 => format!("{object}.w = {value}; {between} t = {object}.w"),
            _ => format!("{object}.w = {{}}; {between} {object}.w.v = {value}; t = {object}.w.v"),
        }
    }

    fn branch(&mut self) -> String {
        let mut text = format!("if {} then {}", self.boolean(1), self.block(1));
        while self.random.u8(..4) == 0 {
            text += &format!(" else if {} then {}", self.boolean(1), self.block(1));
        }
        if self.random.bool() { format!("{text} else {}", self.block(1)) } else { text }
    }

    fn repetition(&mut self) -> String {
        let counter = format!("i{}", self.depth);
        let (bound, also, body) = (self.random.u8(1..4), self.boolean(1), self.block(1));
        match self.random.u8(..20) {
            0 => format!("while {also} do {body}"),
            1..6 => format!(
                "{counter} = 0; while {counter} < {bound} && {also} do {{ {body} {counter} = {counter} + 1 }}"
            ),
            _ => {
                format!("{counter} = 0; while {counter} < {bound} do {{ {body} {counter} = {counter} + 1 }}")
            }
        }
    }

    fn careless(&mut self) -> String {
        let object = self.object();
        match self.random.u8(..6) {
            0 => format!("x = {object}.w"),
            1 => format!("delete {object}.{}", self.pick(&["v", "w", "next"])),
            2 => format!("x = {object} + 1"),
            3 => format!("{object}.v.v = x"),
            4 => format!("if {object} then skip"),
            _ => format!("x = x * {}", i64::MAX),
        }
    }

    fn block(&mut self, at_least: usize) -> String {
        let outside = self.objects.clone();
        self.depth += 1;
        let length = at_least + self.random.usize(..3);
        let inside = self.statements(length).join("; ");
        self.depth -= 1;
        self.objects = outside;
        format!("{{ {inside} }}")
    }

    fn object(&mut self) -> String {
        let name = self.objects[self.random.usize(..self.objects.len())];
        name.to_owned() + self.pick(&["", "", "", "", "", ".next", ".next", ".next.next"])
    }

    fn integer(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth > 0 { 10 } else { 5 }) {
            0 => self.random.u8(..4).to_string(),
            5..8 if !self.objects.is_empty() => format!("{}.v", self.object()),
            8.. => format!(
                "({} {} {})",
                self.integer(depth - 1),
                self.pick(&["+", "+", "-", "*"]),
                self.integer(depth - 1)
            ),
            _ => self.pick(&INTEGERS).to_owned(),
        }
    }

    fn boolean(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth > 0 { 20 } else { 16 }) {
            0 => self.random.bool().to_string(),
            1..7 => self.pick(&BOOLEANS).to_owned(),
            7..13 => format!(
                "{} {} {}",
                self.integer(1),
                self.pick(&["<", "<=", ">", ">=", "==", "!="]),
                self.integer(1)
            ),
            13..15 => format!("{} {} {}", self.object(), self.pick(&["==", "!="]), self.object()),
            15 => format!("{} != {{}}", self.object()),
            16 => format!("!({})", self.boolean(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.boolean(depth - 1),
                self.pick(&["&&", "||"]),
                self.boolean(depth - 1)
            ),
        }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }
}
