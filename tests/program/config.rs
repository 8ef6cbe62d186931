//! Bad settings are named before anything starts.

use std::os::unix::fs::PermissionsExt;

use crate::support::rig::Rig;

#[test]
fn a_mistake_in_the_file_is_named_without_quoting_a_secret() {
    let cases: [(&str, &[&str]); 35] = [
        ("[alarm]\ncsis = '6'", &["`csis`", "a number"]),
        (
            "[nied]\n\nsilence_timout = 5",
            &["line 3", "unknown key `silence_timout`", "silence_timeout"],
        ),
        ("[NIED]", &["line 1", "`NIED`", "`nied`"]),
        (
            "[nied]\nurl = 'https://SECRET'",
            &["line 2", "`url`", "wss://"],
        ),
        ("[nied]\nsilence_timeout = 0", &["line 2", "seconds"]),
        (
            "[wolfx]\nsources = ['jma']",
            &["`jma` is not one of jma_eew"],
        ),
        ("[dmdata]\napi_key = SECRET", &["line 2", "`api_key`"]),
        ("dmdata = 'SECRET'", &["line 1", "a table"]),
        (
            "[eruption]\npassword = ['SECRET']",
            &["`password`", "a string"],
        ),
        (
            "[dmdata]\napi_url = 'https://example.com/v2'",
            &["without a path"],
        ),
        (
            "[[hook]]\non = ['alarm']",
            &["[[hook]] number 1", "`command` or `url`"],
        ),
        (
            "[[hook]]\ncommand = 'say SECRET | tee'",
            &["`command`", "without a shell"],
        ),
        ("[[hook]]\ncommand = ['say', 5]", &["`command`", "a string"]),
        ("home = Tokyo", &["`home`", "needs quotes"]),
        ("home = 東京", &["needs quotes"]),
        ("feeds = [wolfx]", &["needs quotes"]),
        ("home = “Tokyo”", &["curly"]),
        ("ascii = True", &["true or false"]),
        (
            "[alarm]\nhome = 'Tokyo'",
            &["line 2", "before the first [table]"],
        ),
        ("regions = 'japn'", &["one of japan, china, taiwan"]),
        ("[[home]]\nplace = 'Kochi'\ncost = 'Kochi'", &["`cost`"]),
        (
            "[[hook]]\ncommand = [\n 'curl', 'https://example.com/SECRET?a=1' '-d',\n]",
            &["line 3"],
        ),
        (
            "[dmdata]\nSECRET = ''",
            &["line 2", "unknown key, expected", "`api_key`"],
        ),
        (
            "[dmdata]\nprotocol = 'SECRET'",
            &["`protocol`", "one of v1, v2"],
        ),
        (
            "[[hook]]\nheaders = { SECRET = 1 x }",
            &["line 2", "`headers`"],
        ),
        (
            "[[hook]]\nurl = 'https://example.com'\nheaders = { 'Key: SECRET' = '' }",
            &["`headers`"],
        ),
        (
            "[[hook]]\nurl = 'https://example.com'\n[hook.headers]\nSECRET = 5",
            &["line 4", "a string"],
        ),
        (
            "[[hook]]\ntimeout = 'SECRET, expected SECRET'",
            &["`timeout`", "a number"],
        ),
        ("[jma]\ninterval = 5", &["`interval`", "at least 30 s"]),
        ("[jma]\ninterval = 900", &["`interval`", "at most 300 s"]),
        ("[jma]\nsilence_timeout = 20", &["longer than `interval`"]),
        (
            "[dmdata]\nservers = ['SECRET']",
            &["`servers`", "tokyo, osaka"],
        ),
        (
            "[[hook]]\ncommand = ['true']\nevery = 60",
            &["`every`", "alive"],
        ),
        ("home = '150-0041'", &["postcodes", "coordinates"]),
        ("[alarm]\nhome_intensity = 4", &["needs a home"]),
    ];
    let rig = Rig::new();
    for (config, parts) in cases {
        let done = rig.configure(config).run("demo --speed max");
        assert!(
            !done
                .ended(2, parts)
                .ended(2, &["config.toml"])
                .errors
                .contains("SECRET"),
            "{}",
            done.errors
        );
    }
}

#[test]
fn bad_flags_and_missing_credentials_are_usage_errors() {
    let rig = Rig::new();
    rig.run("--feed dmdata")
        .ended(2, &["dmdata needs credentials", "EEWTUI_DMDATA_API_KEY"]);
    rig.run("--feed eruption").ended(2, &["`urls`"]);
    rig.run("--feed wolf").ended(2, &["not one of nied, wolfx"]);
    rig.run("demo --home Uwajma")
        .ended(2, &["did you mean", "Uwajima City"]);
    rig.run("demo --timezone Mars").ended(2, &["Asia/Tokyo"]);
    rig.run("demo --output tui").ended(2, &["needs a terminal"]);
    rig.run("demo --config absent.toml")
        .ended(2, &["absent.toml"]);
    rig.run("decode frame").ended(2, &["exactly one --feed"]);
    rig.configure("[nied]\nurl = 'ws://feed.invalid/'\n[network]\nlongest_retry = 1")
        .run("--feed nied")
        .ended(2, &["at least 5 s"]);
}

#[test]
fn a_flag_beats_the_file_which_beats_the_locale() {
    let mut rig = Rig::new();
    rig.variables.push(("LANG", "zh_CN.UTF-8".into()));
    rig.run("demo --speed max")
        .ended(0, &["丰后水道", "23:14:47 JST"]);
    rig.configure("lang = 'JA'\ntimezone = 'utc'")
        .run("demo --speed max")
        .ended(0, &["豊後水道", "6弱", "14:14:47 UTC"]);
    rig.run("--lang en demo --speed max --timezone Asia/Taipei")
        .ended(0, &["Bungo", "22:14:47 CST"]);
}

#[test]
fn secrets_that_others_can_read_get_a_warning() {
    for secret in [
        "[dmdata]\napi_key = 'SECRET'",
        "[[hook]]\nurl = 'http://127.0.0.1:1/SECRET'",
        "[[hook]]\ncommand = ['curl http://127.0.0.1:1/SECRET']",
    ] {
        let rig = Rig::new();
        drop(rig.serve("nied", &format!("[network]\ntimeout = 0.1\n{secret}")));
        std::fs::set_permissions(
            rig.path("eewtui/config.toml"),
            PermissionsExt::from_mode(0o644),
        )
        .unwrap();
        assert!(
            !rig.run("check")
                .ended(1, &["readable by others", "run chmod 600"])
                .out
                .contains("SECRET")
        );
        rig.watch("")
            .errors
            .says("readable by others; run chmod 600");
    }
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    let rig = Rig::new();
    for command in [
        "completions bash",
        "completions zsh",
        "completions fish",
        "man",
    ] {
        rig.run(command).ended(0, &["replay", "estimate", "hooks"]);
    }
    rig.run("man")
        .ended(0, &["unofficial estimate", "EXIT STATUS"]);
    for command in ["--help", "man"] {
        rig.run(command).ended(
            0,
            &[
                "eewtui places Fuchu",
                "mute the bell",
                "not an official warning device",
            ],
        );
    }
}

#[test]
fn one_string_serves_for_a_list_and_a_command_may_begin_with_a_tilde() {
    let rig = Rig::new();
    rig.write("note", "#!/bin/sh\nprintf '%s|' \"$@\" > noted");
    std::fs::set_permissions(rig.path("note"), PermissionsExt::from_mode(0o700)).unwrap();
    let lists = "feeds = 'wolfx, jma'\nregions = 'japan'\n[dmdata]\nclassifications = 'eew.warning'\nservers = 'osaka'";
    rig.configure(&format!(
        "{lists}\n[[hook]]\non = 'alarm'\ncommand = \"~/note 'two words' ~/x a~\""
    ));
    rig.run("demo --speed max --hooks").ended(0, &[]);
    assert_eq!(
        rig.read("noted"),
        format!("two words|{}|a~|", rig.path("x").display())
    );
}

#[test]
fn completions_offer_the_values_of_a_flag() {
    Rig::new().run("completions bash").ended(
        0,
        &[
            "en ja zh zh-TW",
            "japan china taiwan",
            "p2pquake jma",
            "tui text json",
        ],
    );
}
