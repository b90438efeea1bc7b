//! `file:` URIs and the names of files. The rules of paths are chosen at run time, since one build in
//! WebAssembly runs on every system.

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

use crate::workspace::path::Rules;

/// The name of the file or folder that a URI stands for, if it is on disk.
pub(super) fn to_name(uri: &Url, rules: Rules) -> Option<String> {
    if uri.scheme() != "file" {
        return None;
    }
    let path = percent_decode_str(uri.path()).decode_utf8_lossy();
    match (rules, uri.host_str()) {
        (Rules::Unix, None) => rules.name(&path),
        (Rules::Unix, Some(_)) => None,
        (Rules::Windows, None) => rules.name(path.strip_prefix('/')?),
        (Rules::Windows, Some(server)) => rules.name(&format!("//{server}{path}")),
    }
}

pub(super) fn from_name(name: &str) -> Option<Url> {
    if !crate::workspace::path::is_on_disk(name) {
        return None;
    }
    let (server, path) =
        name.strip_prefix("//").and_then(|it| it.split_once('/')).unwrap_or(("", name));
    let mut uri = Url::parse(&format!("file://{server}/")).ok()?;
    uri.path_segments_mut()
        .ok()?
        .pop_if_empty()
        .extend(path.split('/').filter(|it| !it.is_empty()));
    Some(uri)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(uri: &str, rules: Rules) -> Option<String> {
        to_name(&Url::parse(uri).unwrap(), rules)
    }

    #[test]
    fn a_name_comes_back_from_its_uri() {
        for (rules, own, uri) in [
            (Rules::Unix, r"/a b/é#?%41\.ml", "file:///a%20b/%C3%A9%23%3F%2541%5C.ml"),
            (Rules::Windows, "C:/My Work/a.ml", "file:///C:/My%20Work/a.ml"),
            (Rules::Windows, "//campus/home/a.ml", "file://campus/home/a.ml"),
        ] {
            assert_eq!(from_name(own).unwrap().as_str(), uri);
            assert_eq!(name(uri, rules).as_deref(), Some(own));
        }
    }

    #[test]
    fn each_client_has_its_own_way_to_write_a_drive() {
        for uri in
            ["file:///c%3A/w/a.ml", "file:///c:/w/a.ml", r"file://C:\w\a.ml", "file:///C:/w%5Ca.ml"]
        {
            assert_eq!(name(uri, Rules::Windows).as_deref(), Some("C:/w/a.ml"), "{uri}");
        }
    }

    #[test]
    fn some_uris_are_not_on_disk() {
        assert_eq!(name("git:/w/a.ml", Rules::Unix), None);
        assert_eq!(name("file://campus/a.ml", Rules::Unix), None);
        assert_eq!(name("file:///w/a.ml", Rules::Windows), None);
    }
}
