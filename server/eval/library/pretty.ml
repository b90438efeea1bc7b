(* The engine of [Format]: Oppen's pretty printer, with the choices that OCaml's makes.

   Items wait in a queue until their size is known, or until it is clear that they do not fit. The
   size of a box is all that is in it, and that of a break is all up to the next one. *)

type box =
  | Horizontal
  | Vertical
  | All_or_none
  | Packing
  | Structural

type break = { fits : string * int * string; breaks : string * int * string }

type token =
  | Text of string
  | Open of box * int
  | Close
  | Break of break
  | Newline
  | If_newline
  | Open_tabs
  | Close_tabs
  | Set_tab
  | Tab of int * int
  | Open_tag of Format.stag
  | Close_tag

(* While its size is unknown, that holds minus what had been taken in before it. *)
type item = { token : token; length : int; mutable size : int }

type t = {
  waiting : item Queue.t;
  (* The boxes and breaks of unknown size, each with the total that had been taken in after it. *)
  mutable unmeasured : (int * item) list;
  mutable taken_in : int;
  mutable put_out : int;
  (* The boxes that are open in the output, each with the room after its indentation. *)
  mutable boxes : (box * int) list;
  mutable tab_stops : int list list;
  mutable printed_tags : Format.stag list;
  mutable marked_tags : Format.stag list;
  mutable room : int;
  mutable indentation : int;
  mutable is_line_empty : bool;
  mutable depth : int;
  mutable margin : int;
  mutable max_indent : int;
  mutable least_room : int;
  mutable max_boxes : int;
  mutable ellipsis : string;
  mutable prints_tags : bool;
  mutable marks_tags : bool;
  mutable output : Format.formatter_out_functions;
  mutable tags : Format.formatter_stag_functions;
}

let endless = 1_000_000_010

(* Output *)

let emit printer text = printer.output.out_string text 0 (String.length text)

let put_text printer size text =
  printer.room <- printer.room - size;
  emit printer text;
  printer.is_line_empty <- false

let put_any printer text = if text <> "" then put_text printer (String.length text) text

let stay_on_line printer (before, spaces, after) =
  put_any printer before;
  printer.room <- printer.room - spaces;
  printer.output.out_spaces spaces;
  put_any printer after

let start_line printer box_room (before, offset, after) =
  put_any printer before;
  printer.output.out_newline ();
  printer.is_line_empty <- true;
  printer.indentation <- min printer.max_indent (printer.margin - box_room + offset);
  printer.room <- printer.margin - printer.indentation;
  printer.output.out_indent printer.indentation;
  put_any printer after

let column printer = printer.margin - printer.room
let rest_of = function [] -> [] | _ :: rest -> rest

let put_break printer size { fits; breaks } =
  let before, offset, _ = breaks in
  let is_too_long = size + String.length before > printer.room in
  match printer.boxes with
  | [] -> ()
  | (kind, box_room) :: _ ->
    let would_outdent = printer.indentation > printer.margin - box_room + offset in
    let is_taken =
      match kind with
      | Horizontal -> false
      | Vertical | All_or_none -> true
      | Packing -> is_too_long
      | Structural -> (not printer.is_line_empty) && (is_too_long || would_outdent)
    in
    if is_taken then start_line printer box_room breaks else stay_on_line printer fits

(* A box that fits is laid out as a horizontal one. *)
let put_open printer size kind indent =
  (if column printer > printer.max_indent then
     match printer.boxes with
     | [] -> printer.output.out_newline ()
     | (outer, box_room) :: _ ->
       if box_room > printer.room && outer <> Horizontal then start_line printer box_room ("", 0, ""));
  let kind = if kind = Vertical || size > printer.room then kind else Horizontal in
  printer.boxes <- (kind, printer.room - indent) :: printer.boxes

let put_tab printer spaces offset stops =
  let here = column printer in
  let stop = match List.filter (fun stop -> stop >= here) stops @ stops with stop :: _ -> stop | [] -> here in
  if stop >= here then stay_on_line printer ("", stop - here + spaces, "")
  else start_line printer printer.margin ("", stop + offset, "")

let put printer size token =
  match (token, printer.tab_stops) with
  | Text text, _ -> put_text printer size text
  | Open (kind, indent), _ -> put_open printer size kind indent
  | Close, _ -> printer.boxes <- rest_of printer.boxes
  | Break break, _ -> put_break printer size break
  | Newline, _ -> (
    match printer.boxes with
    | [] -> printer.output.out_newline ()
    | (_, box_room) :: _ -> start_line printer box_room ("", 0, ""))
  | If_newline, _ ->
    if printer.indentation <> column printer && not (Queue.is_empty printer.waiting) then begin
      let skipped = Queue.take printer.waiting in
      printer.put_out <- printer.put_out - skipped.length;
      printer.room <- printer.room + skipped.size
    end
  | Open_tabs, all -> printer.tab_stops <- [] :: all
  | Close_tabs, all -> printer.tab_stops <- rest_of all
  | Set_tab, stops :: outer -> printer.tab_stops <- List.merge compare stops [ column printer ] :: outer
  | Tab (spaces, offset), stops :: _ -> put_tab printer spaces offset stops
  | (Set_tab | Tab _), [] -> ()
  | Open_tag tag, _ ->
    emit printer (printer.tags.mark_open_stag tag);
    printer.marked_tags <- tag :: printer.marked_tags
  | Close_tag, _ -> (
    match printer.marked_tags with
    | [] -> ()
    | tag :: outer -> printer.marked_tags <- outer; emit printer (printer.tags.mark_close_stag tag))

let rec advance printer =
  if not (Queue.is_empty printer.waiting) then
    let item = Queue.peek printer.waiting in
    if item.size >= 0 || printer.taken_in - printer.put_out >= printer.room then begin
      Queue.drop printer.waiting;
      put printer (if item.size >= 0 then item.size else endless) item.token;
      printer.put_out <- printer.put_out + item.length;
      advance printer
    end

(* Input *)

let enqueue printer token length size =
  let item = { token; length; size } in
  printer.taken_in <- printer.taken_in + length;
  Queue.add item printer.waiting;
  item

let add_silently printer token = ignore (enqueue printer token 0 0)
let is_shown printer = printer.depth < printer.max_boxes
let add_sized printer token size = ignore (enqueue printer token size size); advance printer
let add printer token = if is_shown printer then add_sized printer token 0
let add_text printer size text = if is_shown printer then add_sized printer (Text text) size

(* Gives the innermost item of unknown size its size, if it is a box just when [is_box] says so. *)
let measure printer ~is_box =
  match printer.unmeasured with
  | (total, _) :: _ when total < printer.put_out -> printer.unmeasured <- []
  | (_, item) :: outer when (match item.token with Open _ -> is_box | _ -> not is_box) ->
    item.size <- item.size + printer.taken_in;
    printer.unmeasured <- outer
  | _ -> ()

let add_break printer token length =
  if is_shown printer then begin
    let item = enqueue printer token length (-printer.taken_in) in
    measure printer ~is_box:false;
    printer.unmeasured <- (printer.taken_in, item) :: printer.unmeasured
  end

let open_box printer kind indent =
  printer.depth <- printer.depth + 1;
  if is_shown printer then
    let item = enqueue printer (Open (kind, indent)) 0 (-printer.taken_in) in
    printer.unmeasured <- (printer.taken_in, item) :: printer.unmeasured
  else if printer.depth = printer.max_boxes then
    add_sized printer (Text printer.ellipsis) (String.length printer.ellipsis)

let close_box printer =
  if printer.depth > 1 then begin
    if is_shown printer then begin
      add_silently printer Close;
      measure printer ~is_box:false;
      measure printer ~is_box:true
    end;
    printer.depth <- printer.depth - 1
  end

let open_tag printer tag =
  if printer.prints_tags then begin
    printer.printed_tags <- tag :: printer.printed_tags;
    printer.tags.print_open_stag tag
  end;
  if printer.marks_tags then add_silently printer (Open_tag tag)

let close_tag printer =
  if printer.marks_tags then add_silently printer Close_tag;
  match printer.printed_tags with
  | tag :: outer when printer.prints_tags -> printer.printed_tags <- outer; printer.tags.print_close_stag tag
  | _ -> ()

(* Drops what is waiting, and opens the box that is around everything. *)
let restart printer =
  Queue.clear printer.waiting;
  printer.taken_in <- 1;
  printer.put_out <- 1;
  printer.unmeasured <- [];
  printer.boxes <- [];
  printer.tab_stops <- [];
  printer.printed_tags <- [];
  printer.marked_tags <- [];
  printer.indentation <- 0;
  printer.depth <- 0;
  printer.room <- printer.margin;
  open_box printer Packing 0

let finish printer =
  List.iter (fun _ -> close_tag printer) printer.printed_tags;
  while printer.depth > 1 do
    close_box printer
  done;
  printer.taken_in <- endless;
  advance printer;
  restart printer

let create output =
  let mark opener = function Format.String_tag name -> opener ^ name ^ ">" | _ -> "" in
  let printer =
    {
      waiting = Queue.create ();
      unmeasured = [];
      taken_in = 1;
      put_out = 1;
      boxes = [];
      tab_stops = [];
      printed_tags = [];
      marked_tags = [];
      room = 78;
      indentation = 0;
      is_line_empty = true;
      depth = 0;
      margin = 78;
      max_indent = 68;
      least_room = 10;
      max_boxes = max_int;
      ellipsis = ".";
      prints_tags = false;
      marks_tags = false;
      output;
      tags = { mark_open_stag = mark "<"; mark_close_stag = mark "</";
               print_open_stag = ignore; print_close_stag = ignore };
    }
  in
  restart printer;
  printer

(* The annotations of a format, such as the [@ ] that is a break. *)

let add_string printer text = add_text printer (String.length text) text
let add_simple_break printer spaces offset =
  add_break printer (Break { fits = ("", spaces, ""); breaks = ("", offset, "") }) spaces
let flush printer = finish printer; printer.output.out_flush ()
let end_line printer = finish printer; printer.output.out_newline (); printer.output.out_flush ()
let from i text = String.sub text i (String.length text - i)
let words text = List.filter (( <> ) "") (String.split_on_char ' ' text)

let open_described printer description =
  let name = String.of_seq (Seq.take_while (fun c -> 'a' <= c && c <= 'z') (String.to_seq (String.trim description))) in
  let invalid () = failwith ("invalid box description \"" ^ String.escaped description ^ "\"") in
  let kind =
    match name with
    | "" | "b" -> Structural
    | "h" -> Horizontal
    | "v" -> Vertical
    | "hv" -> All_or_none
    | "hov" -> Packing
    | _ -> invalid ()
  in
  match String.trim (from (String.length name) (String.trim description)) with
  | "" -> open_box printer kind 0
  | indent -> ( match int_of_string_opt indent with Some indent -> open_box printer kind indent | None -> invalid ())

(* What is between angle brackets at the start of the pieces, and the pieces after it. That may
   have conversions in it, whose printers [render] turns into text. *)
let in_angles render (pieces : Formats.piece list) =
  let rec up_to_closer seen : Formats.piece list -> _ = function
    | Literal text :: rest -> (
      match String.index_opt text '>' with
      | Some i -> Some (seen ^ String.sub text 0 i, Formats.Literal (from (i + 1) text) :: rest)
      | None -> up_to_closer (seen ^ text) rest)
    | Data text :: rest -> up_to_closer (seen ^ text) rest
    | Printer print :: rest -> up_to_closer (seen ^ render print) rest
    | Flush :: rest -> up_to_closer seen rest
    | [] -> None
  in
  match pieces with
  | Literal text :: rest when String.starts_with ~prefix:"<" text -> up_to_closer "" (Literal (from 1 text) :: rest)
  | _ -> None

(* [run] does what a [%a] or a [%t] stands for. [size] is the one that [@<n>] gives the next text. *)
let rec print_pieces printer run render size (pieces : Formats.piece list) =
  let go_on = print_pieces printer run render None in
  let print text = match size with Some size -> add_text printer size text | None -> add_string printer text in
  let numbers pieces =
    Option.map (fun (inside, rest) -> (List.map int_of_string_opt (words inside), rest)) (in_angles render pieces)
  in
  match pieces with
  | [] -> ()
  | Flush :: rest -> flush printer; go_on rest
  | Printer print :: rest -> run print; go_on rest
  | Data text :: rest -> print text; go_on rest
  | Literal "" :: rest -> print_pieces printer run render size rest
  | Literal "@" :: (Data "%" :: _ as rest) -> go_on rest
  | Literal text :: rest when text.[0] <> '@' || text = "@" ->
    let stop = Option.value (String.index_from_opt text 1 '@') ~default:(String.length text) in
    print (String.sub text 0 stop);
    go_on (Literal (from stop text) :: rest)
  | Literal text :: after -> (
    let rest = Formats.Literal (from 2 text) :: after in
    match text.[1] with
    | ('[' | '{') as opener ->
      let description, rest = Option.value (in_angles render rest) ~default:("", rest) in
      if opener = '[' then open_described printer description else open_tag printer (Format.String_tag description);
      go_on rest
    | ';' -> (
      match numbers rest with
      | Some ([ Some spaces ], rest) -> add_simple_break printer spaces 0; go_on rest
      | Some ([ Some spaces; Some offset ], rest) -> add_simple_break printer spaces offset; go_on rest
      | _ -> add_simple_break printer 1 0; go_on rest)
    | '<' -> (
      match numbers (Literal (from 1 text) :: after) with
      | Some ([ size ], rest) when size <> None -> print_pieces printer run render size rest
      | _ -> print "@<"; go_on rest)
    | other ->
      (match other with
      | ']' -> close_box printer
      | '}' -> close_tag printer
      | ',' -> add_simple_break printer 0 0
      | ' ' -> add_simple_break printer 1 0
      | '\n' -> add printer Newline
      | '?' -> flush printer
      | '.' -> end_line printer
      | '@' -> print "@"
      | _ -> print (String.sub text 0 2));
      go_on rest)
