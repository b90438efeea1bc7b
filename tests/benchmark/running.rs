//! `hindsight run`, beside `ocaml` where that is installed.

use std::process::Command;

use crate::{shell, times};

macro_rules! programs {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("programs/", $name, ".ml")))),*]
    };
}

pub(crate) fn programs() {
    let version = Command::new("ocaml").arg("-vnum").output().ok();
    let version = version.map(|it| String::from_utf8_lossy(&it.stdout).trim().to_owned());
    println!(
        "\n| program | `hindsight run`, ms | `ocaml` {}, ms |\n| --- | --- | --- |",
        version.as_deref().unwrap_or("-")
    );
    for (name, text) in programs!("hello" "queens" "red_black" "orbits" "words" "shapes") {
        let folder = shell::folder(&[("main.ml", text)]);
        let mut printed = String::new();
        let [ours, _] = times(7, |_| printed = shell::run_in(&folder, &["run", "main.ml"], "").out);
        let ocaml = |_| {
            let output = Command::new("ocaml").arg("main.ml").current_dir(&folder).output();
            assert_eq!(output.expect("ocaml").stdout, printed.as_bytes());
        };
        let theirs = version.as_ref().map_or("-".into(), |_| format!("{:.0}", times(7, ocaml)[0]));
        println!("| {name} | {ours:.0} | {theirs} |");
    }
}
