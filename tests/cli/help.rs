use crate::support::eosin;

fn commands() -> Vec<String> {
    let help = eosin(&["--help"], "").exits(0).out;
    let rows = help.split_once("Commands:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
    let name = |row: &str| Some(row.strip_prefix("  ")?.split(' ').next()?.to_owned());
    rows.filter_map(name).filter(|name| !name.is_empty() && name != "help").collect()
}

#[test]
fn each_command_has_an_example() {
    assert_eq!(commands().len(), 15);
    for command in commands() {
        let help = eosin(&[&command, "--help"], "").exits(0).out;
        let (_, examples) = help.split_once("\nExample").unwrap_or_else(|| panic!("{help}"));
        assert!(examples.contains(&format!("eosin {command}")), "{help}");
    }
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = eosin(&["completions", shell], "").exits(0).prints("strong-updates").out;
        assert!(commands().iter().all(|command| script.contains(command)), "{shell}");
    }
}
