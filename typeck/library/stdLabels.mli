(** Opening this gives [List], [Array], [String] and [Bytes] labels on their arguments. *)

module Array = ArrayLabels
module Bytes = BytesLabels
module List = ListLabels
module String = StringLabels
