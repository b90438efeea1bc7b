//! `hindsight new`: a Dune project with a library, a program and a test.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use hindsight_typeck::{module_of, standard_modules};

use super::Status;
use crate::sanitize::sanitize;

/// Each file, with `NAME` for the library and `MODULE` for its module.
const FILES: [(&str, &str); 8] = [
    (".gitignore", "_build/\n"),
    ("dune-project", "(lang dune 2.9)\n"),
    ("lib/dune", "(library\n (name NAME))\n"),
    (
        "lib/greeting.ml",
        "(** What to say to someone. *)\nlet make name = \"Hello, \" ^ name ^ \"!\"\n",
    ),
    ("bin/dune", "(executable\n (name main)\n (libraries NAME))\n"),
    ("bin/main.ml", "let () = print_endline (MODULE.Greeting.make \"world\")\n"),
    ("test/dune", "(test\n (name test_greeting)\n (libraries NAME))\n"),
    ("test/test_greeting.ml", "let () = assert (MODULE.Greeting.make \"you\" = \"Hello, you!\")\n"),
];

/// The modules of the project itself.
const TAKEN: [&str; 3] = ["Main", "Greeting", "Test_greeting"];

pub(super) fn run(folder: &Path) -> io::Result<Status> {
    let refusal = |reason| io::Error::other(format!("cannot make {}: {reason}", folder.display()));
    let own = std::path::absolute(folder)?;
    let name = library_name(&own.file_name().unwrap_or_default().to_string_lossy());
    if folder.exists() && fs::read_dir(folder).map_or(true, |mut it| it.next().is_some()) {
        return Err(refusal("it exists already, and is no empty folder".into()));
    }
    for (file, text) in FILES {
        let path = folder.join(file);
        let text = text.replace("NAME", &name).replace("MODULE", &module_of(&name));
        let written =
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text));
        written.map_err(|error| refusal(error.to_string()))?;
    }
    let report = format!(
        "made the library `{name}` in lib, a program in bin and a test in test\n\
         run the program: hindsight run {}\n\
         run the test:    hindsight run {}",
        folder.join("bin/main.ml").display(),
        folder.join("test/test_greeting.ml").display()
    );
    writeln!(io::stdout(), "{}", sanitize(&report))?;
    Ok(Status::Clean)
}

/// A name like the folder's that is also a module's, and hides no other module.
fn library_name(folder: &str) -> String {
    let words = folder.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let name = Vec::from_iter(words).join("_").to_lowercase();
    let module = module_of(&name);
    let is_taken = TAKEN.contains(&&*module) || standard_modules().any(|it| it == module);
    match name.starts_with(char::is_alphabetic) && !is_taken && module != "Stdlib" {
        true => name,
        false => format!("my_{name}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_folders_name_becomes_a_librarys() {
        let names = ["Lab 2-b", "3110", "list", "main"].map(super::library_name);
        assert_eq!(names, ["lab_2_b", "my_3110", "my_list", "my_main"]);
    }
}
