//! Events, magics, and rebuilding a session from its changes.

use std::time::Duration;

use interval_groebner::{Change, Directive, Event, Session};

use crate::{EXAMPLE_6_6, fault, text};

fn events(source: &str) -> Vec<Event> {
    let mut events = Vec::new();
    Session::new().run(source, &mut |event| events.push(event)).unwrap();
    events
}

#[test]
fn the_newest_change_of_each_key_rebuilds_a_session() {
    let setup = "vars x, y\nvars z\nvars z, y\nvars x, y\nk = 1\nf = [1, 2]x + sqrt(2)\nparam k in (0, 1]\ng = f\nf = [1, 2]x\nG = igs(k*x = f)\nA = tri(0, 1, 2)x";
    let query = "f - g + [3, 4]k; G; G[1].G; A; x + y + z";
    let mut kept: Vec<Change> = Vec::new();
    for event in events(setup) {
        let Event::Changed(change) = event else { panic!("nothing is shown") };
        kept.retain(|older| older.key() != change.key());
        kept.push(change);
    }
    let mut rebuilt = Session::new();
    for change in kept {
        rebuilt.apply(serde_json::from_str(&serde_json::to_string(&change).unwrap()).unwrap());
    }
    let texts = |session: &mut Session, source: &str| -> Vec<String> {
        session.evaluate(source).unwrap().iter().map(|shown| shown.full_text()).collect()
    };
    assert_eq!(texts(&mut rebuilt, query), texts(&mut Session::new(), &format!("{setup}\n{query}")));
}

#[test]
fn running_a_cell_again_gives_the_same_output() {
    let cell = format!("{EXAMPLE_6_6}params(S)");
    assert_eq!(text(&cell), text(&format!("{cell}\nvars z\ng = [0, 1]z\n{cell}")));
}

#[test]
fn statements_before_a_fault_stand() {
    let mut session = Session::new();
    assert!(session.evaluate("k = 2\nk = @\nk = 3").is_err());
    assert_eq!(session.evaluate("k").unwrap()[0].text(), "2");
}

#[test]
fn an_error_underlines_its_place() {
    let report = fault("vars x\nx² + yy + 1").render(false);
    assert!(report.contains("2 | x² + yy + 1\n  |      ^^\n"), "{report}");
}

#[test]
fn magics_for_the_host_become_directives() {
    for (source, expected) in [
        ("%timeout 1.5", Directive::Timeout(Some(Duration::from_millis(1500)))),
        ("%timeout 2 min # long", Directive::Timeout(Some(Duration::from_secs(120)))),
        ("%timeout off", Directive::Timeout(None)),
        ("%memory 2 GiB", Directive::Memory(Some(2 << 30))),
        ("%display latex", Directive::Display { latex_only: true }),
        ("%%rust\nlet x = 1; # [ @", Directive::Rust("let x = 1; # [ @".into())),
    ] {
        assert!(matches!(&events(source)[..], [Event::Directive(directive)] if *directive == expected), "{source}");
    }
}

#[test]
fn other_magics_print_text() {
    let message = |source| match events(source).pop() {
        Some(Event::Message(message)) => message,
        other => panic!("{other:?}"),
    };
    assert_eq!(message("vars x\nX = [1, 2]\n%who"), "x  an unknown\nX  the set [1, 2]\n");
    assert!(message("%time (1 +\n 2)").starts_with("Wall time: "));
    assert!(message("%help").contains("\nnearest "));
    assert_eq!(message("igs?"), message("%help igs"));
}

#[test]
fn load_runs_a_file_and_names_it_in_errors() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("loaded script.igs");
    let load = format!("%load {}", path.display());
    std::fs::write(&path, "\u{feff}k = 6\r\n").unwrap();
    assert_eq!(text(&format!("{load}\n7k")), "42");
    std::fs::write(&path, "\n1/0").unwrap();
    assert!(fault(&load).render(false).contains("loaded script.igs:2:3"));
    std::fs::write(&path, &load).unwrap();
    assert_eq!(fault(&load).name(), "LimitError");
    std::fs::remove_file(&path).unwrap();
    assert_eq!(fault(&load).name(), "FileError");
}
