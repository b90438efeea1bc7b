(** The types that the language itself knows. *)

type int (** A whole number, of 63 bits. *)
type int32 (** A whole number of 32 bits, written as in [1l]. *)
type int64 (** A whole number of 64 bits, written as in [1L]. *)
type nativeint (** A whole number the size of a machine word, written as in [1n]. *)
type float (** A floating-point number, written with a dot, as in [1.0]. *)
type char (** One byte, written as in ['a']. *)
type string (** A fixed sequence of bytes, written in double quotes. *)
type bytes (** A sequence of bytes that can be changed in place. *)
type exn = .. (** An exception. Each [exception] definition adds a constructor to this type. *)
type 'a array (** A row of cells that can be changed in place, written as in [[|1; 2|]]. *)
type +'a iarray (** A row of cells that cannot be changed. [[|1; 2|]] is one where one is expected. Since OCaml 5.4. *)
type floatarray (** A packed row of floats, which [Float.Array] works on. *)
type extension_constructor (** How a running program tells exceptions apart. *)
type 'a eff = .. (** An effect, whose answer has type ['a]. *)
type (-'a, +'b) continuation (** The rest of a computation, which waits for the answer to an effect. *)
type +'a lazy_t (** A computation that runs when it is first forced, written as in [lazy e]. *)
type (+'a, -'b, 'c, +'d, -'e, -'f) format6 (** A string literal that says what [Printf] or [Format] is to print, or [Scanf] to read. *)

(** A truth value. *)
type bool =
  | false (** The truth value of what does not hold. *)
  | true (** The truth value of what holds. *)

(** The result of something that is done only for its effect. *)
type unit = () (** The one value of type [unit]; it carries no information. *)

(** Any number of values of one type, in order, written as in [[1; 2]]. *)
type 'a list =
  | [] (** The list with no elements. *)
  | (::) of 'a * 'a list (** [x :: rest] is the list that starts with [x] and goes on as [rest]. *)

(** A value that may be absent. *)
type 'a option =
  | None (** There is no value. *)
  | Some of 'a (** There is a value, and this is it. *)
