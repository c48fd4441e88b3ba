use crate::support::{EOSIN, Sandbox, eosin, repository};

#[test]
fn a_page_has_one_part_for_each_file_whatever_the_threads() {
    let examples = repository("examples");
    for command in ["analyze", "check"] {
        let page = |jobs| {
            let arguments = [command, examples.to_str().unwrap(), "--language=owhile", "--format=html", jobs];
            eosin(&arguments, "").exits(0).out
        };
        let whole = page("--jobs=1");
        assert!(
            whole == page("--jobs=3") && whole.starts_with("<!doctype html>") && whole.ends_with("</html>\n")
        );
        assert_eq!(whole.matches(r#""files":[[""#).count(), 5);
    }
}

#[test]
fn no_text_of_a_user_can_end_a_script() {
    for command in [&["analyze"][..], &["run"], &["check"], &["taint", "--source=x", "--sink=y"]] {
        let arguments = [command, &["-", "--format=html"]].concat();
        let page = eosin(&arguments, "x = 1; y = x // </script><!-- <b>").prints(r"\u003c/script>").out;
        assert_eq!(page.matches("</script").count(), page.matches("<script").count());
        assert!(!page.contains("<!--") && !page.contains("<b>"));
    }
}

#[test]
fn no_page_is_written_for_a_program_that_does_not_parse() {
    assert_eq!(eosin(&["analyze", "-", "--format=html"], "x = ").exits(2).out, "");
}

#[test]
#[ignore = "needs Chromium, Node, and the packages in .ci/tools"]
fn the_explorer_works_in_a_browser() {
    let sandbox = Sandbox::new();
    let mut node = sandbox.command("node");
    node.arg("--test").arg(repository("tests/browser/explorer.test.js")).env("EOSIN", EOSIN);
    let ran = node.output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stdout));
}
