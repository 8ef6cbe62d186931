//! The manual's links lead somewhere, and its commands and configs are ones that the binary takes.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::project::{entries, root};
use crate::support::rig::{Rig, binary};

fn pages() -> Vec<(PathBuf, String)> {
    let paths = entries(&root().join("docs")).into_iter();
    let paths = paths
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain(["README.md", "CONTRIBUTING.md", "NOTICE.md"].map(|name| root().join(name)));
    paths
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// Each text that stands between `start` and the next `end`.
fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start)
        .skip(1)
        .map(move |rest| rest.split(end).next().unwrap())
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let text = std::fs::read_to_string(page).unwrap();
    let mut headings = text
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(|line| line.trim_start_matches(['#', ' ']));
    headings.any(|heading| {
        heading
            .to_lowercase()
            .replace(' ', "-")
            .replace([',', '.'], "")
            == anchor
    })
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let mut links = 0;
    for (page, text) in pages() {
        for link in between(&text, "](", ")").filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            assert!(
                target.exists() && (anchor.is_empty() || has_heading(&target, anchor)),
                "{page:?}: {link}"
            );
            links += 1;
        }
    }
    assert!(links > 50);
}

#[test]
fn every_command_line_and_config_is_accepted() {
    let (rig, manual) = (
        Rig::new(),
        pages()
            .into_iter()
            .map(|(_, text)| text)
            .collect::<String>(),
    );
    let commands: Vec<_> = between(&manual, "\n    eewtui ", "\n").collect();
    for command in &commands {
        // The help comes only if all before it was understood.
        rig.run(&format!(
            "{} --help",
            command.split(['>', '#']).next().unwrap()
        ))
        .ended(0, &["Usage"]);
    }
    let configs: Vec<_> = between(&manual, "```toml\n", "```").collect();
    for config in &configs {
        rig.configure(config)
            .run("demo eruption --speed max --lang en")
            .ended(0, &["ERUPTION"]);
    }
    assert!(commands.len() > 10 && configs.len() > 1);
}

#[test]
fn the_service_completions_and_man_page_install_from_source_in_an_empty_home() {
    let rig = Rig::new();
    let page = std::fs::read_to_string(root().join("docs/install.md")).unwrap();
    let script = between(&page, "```sh\n", "```").next().unwrap();
    let status = Command::new("sh")
        .args(["-ec", &script.replace("\neewtui ", "\n\"$0\" ")])
        .arg(binary())
        .current_dir(root())
        .env("HOME", rig.path(""))
        .status();
    assert!(status.unwrap().success());
    for (file, part) in [
        (
            ".config/systemd/user/eewtui.service",
            "\nExecStart=%h/.cargo/bin/eewtui ",
        ),
        (".cargo/share/man/man1/eewtui.1", "EXAMPLES"),
        (".local/share/bash-completion/completions/eewtui", "--home"),
    ] {
        assert!(rig.read(file).contains(part), "{file}");
    }
}
