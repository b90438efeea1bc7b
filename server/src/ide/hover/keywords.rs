//! What each keyword does, in a sentence. Code is in brackets, as in a doc comment.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::SyntaxToken;

pub(super) fn meaning(token: &SyntaxToken) -> Option<&'static str> {
    Some(match (token.kind(), token.parent()?.kind()) {
        (_, Error | NamePattern | Name) => return None,
        (LetKw, LetItem) => {
            "[let] gives a name to a value or a function, for the code that follows it."
        }
        (LetKw, _) => "[let] gives a name that can be used only in the expression after its [in].",
        (InKw, _) => "[in] starts the expression in which the names of a [let] can be used.",
        (RecKw, _) => "[rec] lets the names that are defined be used in their own definitions.",
        (NonrecKw, _) => {
            "[nonrec] makes a type's name mean the earlier type inside its own definition."
        }
        (AndKw, WithModuleType) => "[and] adds another equation to a [with].",
        (AndKw, _) => {
            "[and] joins definitions that are made at once, so that recursive ones can use each other."
        }
        (FunKw, _) => "[fun] makes a function with no name, from its parameters and its body.",
        (Lambda, _) => "[λ] makes a function with no name, as [fun] does.",
        (FunctionKw, _) => {
            "[function] makes a function that matches its one argument against the cases."
        }
        (MatchKw, _) => "[match] takes the first case whose pattern fits the value.",
        (WithKw, MatchExpr) => "[with] starts the cases of a [match].",
        (WithKw, TryExpr) => "[with] starts the cases that handle the exceptions of a [try].",
        (WithKw, RecordExpr) => {
            "[with] makes a copy of a record in which the fields after it have new values."
        }
        (WithKw, _) => "[with] says what a type or a module of a signature is equal to.",
        (WhenKw, _) => "[when] makes a case apply only if the condition is true as well.",
        (AsKw, AliasPattern) => {
            "[as] gives a name to the whole value that the pattern before it matches."
        }
        (AsKw, AliasType) => "[as] gives a name to the type before it.",
        (IfKw, _) => "[if] chooses between two values by a condition.",
        (ThenKw, _) => "[then] starts the value that an [if] has when its condition is true.",
        (ElseKw, _) => "[else] starts the value that an [if] has when its condition is false.",
        (TryKw, _) => {
            "[try] computes an expression, and goes to the case that fits if that raises an exception."
        }
        (ExceptionKw, ExceptionPattern) => {
            "[exception] makes a case for an exception that computing the matched value raises."
        }
        (ExceptionKw, _) => "[exception] declares a new exception, which [raise] can raise.",
        (WhileKw, _) => "[while] runs its body again and again, as long as its condition is true.",
        (ForKw, _) => "[for] runs its body once for each integer from the first bound to the last.",
        (ToKw, _) => "[to] counts upwards, and includes the last bound.",
        (DowntoKw, _) => "[downto] counts downwards, and includes the last bound.",
        (DoKw | DoneKw, _) => "[do] and [done] enclose the body of a loop.",
        (BeginKw | EndKw, ParenExpr) => {
            "[begin] and [end] group an expression, just as parentheses do."
        }
        (AssertKw, _) => "[assert] raises [Assert_failure] if its condition is false.",
        (LazyKw, LazyPattern) => "[lazy] computes a delayed value, and matches the result.",
        (LazyKw, _) => {
            "[lazy] delays an expression until [Lazy.force] asks for it, and then keeps its value."
        }
        (ModuleKw | TypeKw, ModuleTypeItem) => "[module type] gives a name to a signature.",
        (TypeKw, TypeItem) => "[type] declares a new type, or a name for one that exists.",
        (TypeKw, AbstractTypes | ForallType) => {
            "[type] names a type that the code must work for, whatever it is."
        }
        (OfKw, Variant) => "[of] starts the types of the values that a constructor holds.",
        (MutableKw, _) => "[mutable] lets a field be given a new value with [<-].",
        (PrivateKw, TypeDeclaration | WithConstraint) => {
            "[private] lets other modules read values of the type, but not make them."
        }
        (ModuleKw, ModuleItem | RecursiveModuleItem) => {
            "[module] gives a name to a group of definitions."
        }
        (StructKw | EndKw, StructModule) => {
            "[struct] and [end] enclose the definitions of a module."
        }
        (SigKw | EndKw, SigModuleType) => {
            "[sig] and [end] enclose a signature: the list of what a module shows to others."
        }
        (FunctorKw, _) => "A [functor] takes a module and gives a module.",
        (ValKw, ValItem) => "[val] says that a module has a value of this name and type.",
        (ExternalKw, _) => {
            "[external] declares a function that is written in C, or built into the compiler."
        }
        (OpenKw, _) => {
            "[open] lets the names of a module be used without the module's name before them."
        }
        (IncludeKw, _) => "[include] copies every item of a module or a signature into this one.",
        _ => return None,
    })
}
