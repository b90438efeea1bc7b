//! Views of extension nodes.

use super::{AstNode, Guard, Item, Pattern, Type};

nodes! {
    /// `[%name payload]`. The payload is items, a type, or a pattern with a guard.
    Extension { name: ExtensionName, items: [Item], ty: Type, pattern: Pattern, guard: Guard }
    /// Also the `%name` after a keyword, as in `let%name`. That is a child of the keyword's node.
    ExtensionName {}

    ExtensionItem { extension: Extension }
    ExtensionExpr { extension: Extension }
    ExtensionPattern { extension: Extension }
    ExtensionType { extension: Extension }
    ExtensionModule { extension: Extension }
    ExtensionModuleType { extension: Extension }
}
