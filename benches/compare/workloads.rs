//! Generated O'While programs of a given number of statements.

pub type Workload = (&'static str, fn(usize) -> String);

pub const WORKLOADS: [Workload; 4] =
    [("modules", modules), ("chain", chain), ("nesting", nesting), ("aliased", aliased)];

/// Simple statements, `if`s and `while`s in one module.
const MODULE_SIZE: usize = 70;

/// Small modules with variables of their own and four shared field names, each fed by the one before.
pub fn modules(statements: usize) -> String {
    let mut random = fastrand::Rng::with_seed(statements as u64);
    (1..=statements / MODULE_SIZE).map(|number| module(number, &mut random)).collect()
}

pub fn module(number: usize, random: &mut fastrand::Rng) -> String {
    let before = number - 1;
    let mut text = format!("a# = {{}}; b# = {{}}; c# = a#; x# = out{before}; y# = 0; z# = k#; i# = 0;\n");
    text += "a#.next = b#; b#.next = a#;\n";
    for _ in 0..6 {
        let mut simple = || simple_statement(random);
        text += &format!("{};\n{};\n{};\n", simple(), simple(), simple());
        text += &format!("if x# < y# then {{ {}; {} }} else {{ {} }}\n", simple(), simple(), simple());
        text += &format!("while i# < 3 do {{ {}; i# = i# + 1 }}\n", simple());
    }
    text += "out# = a#.value + x#;\n";
    text.replace('#', &number.to_string())
}

fn simple_statement(random: &mut fastrand::Rng) -> String {
    let mut pick = |names: &[&'static str]| names[random.usize(..names.len())];
    let (object, other) = (pick(&["a#", "b#", "c#"]), pick(&["a#", "b#", "c#"]));
    let (number, operand) = (pick(&["x#", "y#", "z#"]), pick(&["x#", "y#", "z#"]));
    let field = pick(&["value", "key", "size"]);
    match random.u8(..12) {
        0 | 1 => format!("{object} = {{}}"),
        2 => format!("{object} = {other}"),
        3 => format!("{object}.next = {other}"),
        4 => format!("{object} = {other}.next"),
        5 | 6 => format!("{object}.{field} = {number}"),
        7 | 8 => format!("{number} = {object}.{field}"),
        9 => format!("{number} = {operand}"),
        _ => format!("{number} = {number} + {operand}"),
    }
}

/// One object, copied from variable to variable, and used at both ends.
fn chain(statements: usize) -> String {
    let copies: String = (1..statements).map(|link| format!("x{link} = x{};\n", link - 1)).collect();
    format!("x0 = {{}}; x0.f = secret;\n{copies}out = x{}.f\n", statements - 1)
}

/// Towers of branches and loops at the nesting limit, with new variables on every level.
fn nesting(statements: usize) -> String {
    const LEVELS: usize = 1000;
    let tower = |first: usize| {
        let open = |level: usize| {
            let (keyword, opener) = if level.is_multiple_of(2) { ("if", "then") } else { ("while", "do") };
            format!(
                "{keyword} c {opener} {{ o{level} = {{}}; o{level}.f = x{level}; x{} = o{level}.f;\n",
                level + 1
            )
        };
        (first..first + LEVELS).map(open).collect::<String>() + &"}".repeat(LEVELS) + "\n"
    };
    (0..statements / 4).step_by(LEVELS).map(tower).collect()
}

/// One object under many names, each of which writes a field of its own and reads another's.
fn aliased(statements: usize) -> String {
    let alias = |n: usize| format!("p{n} = p{}; p{n}.f{n} = x{}; x{n} = p{}.f{n};\n", n / 2, n - 1, n / 3);
    "p0 = {};\n".to_owned() + &(1..=statements / 3).map(alias).collect::<String>()
}

/// Each read sees each write, so the flows are quadratic.
pub fn writes_and_reads(each: usize) -> String {
    "if c then x = secret;\n".repeat(each) + &"y = x;\n".repeat(each) + "out = y\n"
}
