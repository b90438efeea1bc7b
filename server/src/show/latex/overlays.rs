//! Beamer frames that reveal one step at a time. Beamer cannot break such a frame by itself.

use super::Piece;
use crate::show::LatexForm;

/// The lines of small print that fit under the title of a frame.
const FRAME_HEIGHT: f32 = 17.0;

/// In overlays, `latex` is shown from the next slide on, and keeps its room until then.
pub(super) fn step(latex: String, form: LatexForm) -> String {
    if form == LatexForm::Overlays { format!("\\uncover<+->{{{latex}}}%\n") } else { latex }
}

pub(super) fn frames(title: &str, pieces: impl Iterator<Item = Piece>) -> String {
    let mut bodies: Vec<Piece> = Vec::new();
    for piece in pieces {
        match bodies.last_mut() {
            Some(last) if last.height + piece.height <= FRAME_HEIGHT => {
                last.latex += &piece.latex;
                last.height += piece.height;
            }
            _ => bodies.push(piece),
        }
    }
    let frame = |(index, Piece { latex, .. }): (usize, &Piece)| {
        let continued = if index == 0 { "" } else { " (cont.)" };
        format!("\\begin{{frame}}[t]{{{title}{continued}}}\n\\small\n{latex}\\end{{frame}}\n")
    };
    bodies.iter().enumerate().map(frame).collect()
}
