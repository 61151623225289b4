use std::{fs, path::Path};

#[test]
fn every_snippet_of_the_page_is_the_text_of_the_example() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    if !workspace.join("crates/groupseq").exists() {
        // The packaged crate has no page beside it.
        return;
    }
    let page = fs::read_to_string(workspace.join("docs/adding-a-group.md")).unwrap();
    let page = page.replace('\r', "");
    let example = include_str!("../../examples/symplectic.rs").replace('\r', "");
    let snippets = page.split("```rust\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let snippets: Vec<_> = snippets.collect();
    for snippet in &snippets {
        assert!(example.contains(snippet), "not in the example:\n{snippet}");
    }
    let code = example.lines().take_while(|line| *line != "#[test]");
    for line in code.filter(|line| !line.starts_with("//!")) {
        assert!(snippets.iter().any(|snippet| snippet.contains(line)), "not on the page: {line}");
    }
}
