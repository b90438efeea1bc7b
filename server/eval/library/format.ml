open Format

type formatter = Pretty.t
type stag += String_tag of tag

(* Boxes, text and breaks *)

let pp_open_box f indent = Pretty.open_box f Structural indent
let pp_open_hbox f () = Pretty.open_box f Horizontal 0
let pp_open_vbox f indent = Pretty.open_box f Vertical indent
let pp_open_hvbox f indent = Pretty.open_box f All_or_none indent
let pp_open_hovbox f indent = Pretty.open_box f Packing indent
let pp_close_box f () = Pretty.close_box f
let pp_print_as = Pretty.add_text
let pp_print_string = Pretty.add_string
let pp_print_substring_as ~pos ~len f size text = pp_print_as f size (String.sub text pos len)
let pp_print_substring ~pos ~len f text = pp_print_substring_as ~pos ~len f len text
let pp_print_bytes f bytes = pp_print_string f (Bytes.to_string bytes)
let pp_print_int f n = pp_print_string f (string_of_int n)
let pp_print_float f x = pp_print_string f (string_of_float x)
let pp_print_char f c = pp_print_string f (String.make 1 c)
let pp_print_bool f truth = pp_print_string f (string_of_bool truth)
let pp_print_nothing (_ : formatter) () = ()
let pp_print_break = Pretty.add_simple_break
let pp_print_space f () = pp_print_break f 1 0
let pp_print_cut f () = pp_print_break f 0 0

let pp_print_custom_break f ~fits ~breaks =
  let before, spaces, after = fits in
  Pretty.add_break f (Break { fits; breaks }) (String.length before + spaces + String.length after)

let pp_force_newline f () = Pretty.add f Newline
let pp_print_if_newline f () = Pretty.add f If_newline
let pp_print_flush f () = Pretty.flush f
let pp_print_newline f () = Pretty.end_line f
let pp_open_tbox (f : formatter) () = f.depth <- f.depth + 1; Pretty.add f Open_tabs

let pp_close_tbox (f : formatter) () =
  if f.depth > 1 && Pretty.is_shown f then (Pretty.add f Close_tabs; f.depth <- f.depth - 1)

let pp_set_tab f () = Pretty.add f Set_tab
let pp_print_tbreak f spaces offset = Pretty.add_break f (Tab (spaces, offset)) spaces
let pp_print_tab f () = pp_print_tbreak f 0 0

(* Settings *)

let pp_infinity = Pretty.endless
let pp_get_margin (f : formatter) () = f.margin
let pp_get_max_indent (f : formatter) () = f.max_indent

let pp_set_max_indent (f : formatter) indent =
  if indent > 1 && indent < f.margin then begin
    f.max_indent <- indent;
    f.least_room <- f.margin - indent;
    Pretty.restart f
  end

let pp_set_margin (f : formatter) margin =
  if margin >= 1 then begin
    f.margin <- min margin (pp_infinity - 1);
    pp_set_max_indent f
      (if f.max_indent <= f.margin then f.max_indent else max (f.margin - f.least_room) (f.margin / 2))
  end

let fault_of { max_indent; margin } =
  if max_indent < 2 then Some "max_indent < 2"
  else if margin <= max_indent then Some "margin <= max_indent"
  else if margin >= pp_infinity then Some "margin >= pp_infinity"
  else None

let check_geometry geometry = fault_of geometry = None
let apply_geometry f { max_indent; margin } = pp_set_margin f margin; pp_set_max_indent f max_indent

let pp_set_geometry f ~max_indent ~margin =
  match fault_of { max_indent; margin } with
  | Some fault -> invalid_arg ("Format.pp_set_geometry: " ^ fault)
  | None -> apply_geometry f { max_indent; margin }

let pp_safe_set_geometry f ~max_indent ~margin =
  if check_geometry { max_indent; margin } then apply_geometry f { max_indent; margin }

let pp_get_geometry f () = { max_indent = pp_get_max_indent f (); margin = pp_get_margin f () }
let pp_update_geometry f change = apply_geometry f (change (pp_get_geometry f ()))
let pp_set_max_boxes (f : formatter) count = if count > 1 then f.max_boxes <- count
let pp_get_max_boxes (f : formatter) () = f.max_boxes
let pp_over_max_boxes (f : formatter) () = f.depth = f.max_boxes
let pp_set_ellipsis_text (f : formatter) text = f.ellipsis <- text
let pp_get_ellipsis_text (f : formatter) () = f.ellipsis

(* Tags *)

let pp_open_stag f (tag : Format.stag) = Pretty.open_tag f tag
let pp_close_stag f () = Pretty.close_tag f
let pp_open_tag f name = pp_open_stag f (Format.String_tag name)
let pp_close_tag = pp_close_stag
let pp_set_print_tags (f : formatter) wanted = f.prints_tags <- wanted
let pp_set_mark_tags (f : formatter) wanted = f.marks_tags <- wanted
let pp_get_print_tags (f : formatter) () = f.prints_tags
let pp_get_mark_tags (f : formatter) () = f.marks_tags
let pp_set_tags f wanted = pp_set_print_tags f wanted; pp_set_mark_tags f wanted
let pp_set_formatter_stag_functions (f : formatter) functions = f.tags <- functions
let pp_get_formatter_stag_functions (f : formatter) () = f.tags

let pp_set_formatter_tag_functions (f : formatter) own =
  let on_name act otherwise = function Format.String_tag name -> act name | _ -> otherwise in
  f.tags <-
    {
      mark_open_stag = on_name own.mark_open_tag "";
      mark_close_stag = on_name own.mark_close_tag "";
      print_open_stag = on_name own.print_open_tag ();
      print_close_stag = on_name own.print_close_tag ();
    }

let pp_get_formatter_tag_functions (f : formatter) () =
  let by_name act name = act (Format.String_tag name) in
  {
    mark_open_tag = by_name f.tags.mark_open_stag;
    mark_close_tag = by_name f.tags.mark_close_stag;
    print_open_tag = by_name f.tags.print_open_stag;
    print_close_tag = by_name f.tags.print_close_stag;
  }

(* Where the output goes *)

let formatter_of_out_functions = Pretty.create
let pp_set_formatter_out_functions (f : formatter) functions = f.output <- functions
let pp_get_formatter_out_functions (f : formatter) () = f.output

let pp_set_formatter_output_functions (f : formatter) out_string out_flush =
  f.output <- { f.output with out_string; out_flush }

let pp_get_formatter_output_functions (f : formatter) () = (f.output.out_string, f.output.out_flush)

let pp_set_all_formatter_output_functions (f : formatter) ~out ~flush ~newline ~spaces =
  f.output <- { f.output with out_string = out; out_flush = flush; out_newline = newline; out_spaces = spaces }

let pp_get_all_formatter_output_functions (f : formatter) () =
  (f.output.out_string, f.output.out_flush, f.output.out_newline, f.output.out_spaces)

(* New lines and spaces go through whichever [out_string] the formatter has by then. *)
let send_to (f : formatter) out_string out_flush =
  let out_spaces count = if count > 0 then Pretty.emit f (String.make count ' ') in
  f.output <-
    { out_string; out_flush; out_newline = (fun () -> Pretty.emit f "\n"); out_spaces; out_indent = out_spaces }

let make_formatter out_string out_flush =
  let f = Pretty.create { out_string; out_flush; out_newline = ignore; out_spaces = ignore; out_indent = ignore } in
  send_to f out_string out_flush;
  f

let pp_set_formatter_out_channel f channel = send_to f (output_substring channel) (fun () -> flush channel)
let formatter_of_out_channel channel = make_formatter (output_substring channel) (fun () -> flush channel)
let formatter_of_buffer buffer = make_formatter (Buffer.add_substring buffer) ignore
let make_synchronized_formatter out flush = Domain.DLS.new_key (fun () -> make_formatter out flush)
let synchronized_formatter_of_out_channel channel = Domain.DLS.new_key (fun () -> formatter_of_out_channel channel)
let flushed_at_exit f = at_exit (pp_print_flush f); f
let std_formatter = flushed_at_exit (formatter_of_out_channel stdout)
let err_formatter = flushed_at_exit (formatter_of_out_channel stderr)
let stdbuf = Buffer.create 0
let str_formatter = formatter_of_buffer stdbuf
let get_std_formatter () = std_formatter
let get_err_formatter () = err_formatter
let get_str_formatter () = str_formatter
let get_stdbuf () = stdbuf

let take_text buffer f =
  Pretty.finish f;
  let text = Buffer.contents buffer in
  Buffer.reset buffer;
  text

let flush_str_formatter () = take_text stdbuf str_formatter

type symbolic_output_buffer = { mutable items : symbolic_output_item list }

let make_symbolic_output_buffer () = { items = [] }
let clear_symbolic_output_buffer buffer = buffer.items <- []
let get_symbolic_output_buffer buffer = List.rev buffer.items
let add_symbolic_output_item buffer item = buffer.items <- item :: buffer.items

let flush_symbolic_output_buffer buffer =
  let items = get_symbolic_output_buffer buffer in
  clear_symbolic_output_buffer buffer;
  items

let formatter_of_symbolic_output_buffer buffer =
  let add = add_symbolic_output_item buffer in
  Pretty.create
    {
      out_string = (fun text start count -> add (Output_string (String.sub text start count)));
      out_flush = (fun () -> add Output_flush);
      out_newline = (fun () -> add Output_newline);
      out_spaces = (fun count -> add (Output_spaces count));
      out_indent = (fun count -> add (Output_indent count));
    }

(* Printers for containers *)

let pp_print_iter ?(pp_sep = pp_print_cut) iter (print : formatter -> 'a -> unit) f container =
  let is_first = ref true in
  iter (fun x -> if not !is_first then pp_sep f (); is_first := false; print f x) container

let pp_print_list ?pp_sep print f list = pp_print_iter ?pp_sep List.iter print f list
let pp_print_array ?pp_sep print f array = pp_print_iter ?pp_sep Array.iter print f array
let pp_print_seq ?pp_sep print f seq = pp_print_iter ?pp_sep Seq.iter print f seq

let pp_print_text f text =
  let print_line f line = pp_print_list ~pp_sep:pp_print_space pp_print_string f (String.split_on_char ' ' line) in
  pp_print_list ~pp_sep:pp_force_newline print_line f (String.split_on_char '\n' text)

let pp_print_option ?(none = pp_print_nothing) print f = function Some x -> print f x | None -> none f ()
let pp_print_result ~ok ~error f result = Result.fold ~ok:(ok f) ~error:(error f) result
let pp_print_either ~left ~right f either = Either.fold ~left:(left f) ~right:(right f) either

(* Formats *)

let printed (print : formatter -> unit) =
  let buffer = Buffer.create 0 in
  let f = formatter_of_buffer buffer in
  print f;
  take_text buffer f

let print_pieces pieces f =
  let run f print = ignore (print (Obj.repr f)) in
  Pretty.print_pieces f (run f) (fun print -> printed (fun f -> run f print)) None pieces

let kdprintf next (format : ('b, formatter, unit, 'a) format4) =
  Formats.collect (fun pieces -> next (print_pieces pieces)) format

let kfprintf next f format = kdprintf (fun print -> print f; next f) format
let kasprintf next format = kdprintf (fun print -> next (printed print)) format

let ksprintf next (format : ('b, unit, string, 'a) format4) =
  let render print : string = Obj.obj (print (Obj.repr ())) in
  let print pieces f = Pretty.print_pieces f (fun print -> pp_print_string f (render print)) render None pieces in
  Formats.collect (fun pieces -> next (printed (print pieces))) format

let fprintf f format = kfprintf ignore f format
let printf format = fprintf std_formatter format
let eprintf format = fprintf err_formatter format
let sprintf format = ksprintf Fun.id format
let asprintf format = kasprintf Fun.id format
let dprintf format = kdprintf Fun.id format
let ikfprintf = Printf.ikfprintf
let ifprintf = Printf.ifprintf
let bprintf buffer format = kfprintf Pretty.finish (formatter_of_buffer buffer) format
let kprintf = ksprintf

(* The same, for standard output *)

let print_substring ~pos ~len text = pp_print_substring ~pos ~len std_formatter text
let print_substring_as ~pos ~len size text = pp_print_substring_as ~pos ~len std_formatter size text
let set_geometry ~max_indent ~margin = pp_set_geometry std_formatter ~max_indent ~margin
let safe_set_geometry ~max_indent ~margin = pp_safe_set_geometry std_formatter ~max_indent ~margin
let open_box = pp_open_box std_formatter
let close_box = pp_close_box std_formatter
let open_hbox = pp_open_hbox std_formatter
let open_vbox = pp_open_vbox std_formatter
let open_hvbox = pp_open_hvbox std_formatter
let open_hovbox = pp_open_hovbox std_formatter
let print_string = pp_print_string std_formatter
let print_bytes = pp_print_bytes std_formatter
let print_as = pp_print_as std_formatter
let print_int = pp_print_int std_formatter
let print_float = pp_print_float std_formatter
let print_char = pp_print_char std_formatter
let print_bool = pp_print_bool std_formatter
let print_space = pp_print_space std_formatter
let print_cut = pp_print_cut std_formatter
let print_break = pp_print_break std_formatter
let force_newline = pp_force_newline std_formatter
let print_if_newline = pp_print_if_newline std_formatter
let print_flush = pp_print_flush std_formatter
let print_newline = pp_print_newline std_formatter
let set_margin = pp_set_margin std_formatter
let get_margin = pp_get_margin std_formatter
let set_max_indent = pp_set_max_indent std_formatter
let get_max_indent = pp_get_max_indent std_formatter
let update_geometry = pp_update_geometry std_formatter
let get_geometry = pp_get_geometry std_formatter
let set_max_boxes = pp_set_max_boxes std_formatter
let get_max_boxes = pp_get_max_boxes std_formatter
let over_max_boxes = pp_over_max_boxes std_formatter
let open_tbox = pp_open_tbox std_formatter
let close_tbox = pp_close_tbox std_formatter
let set_tab = pp_set_tab std_formatter
let print_tab = pp_print_tab std_formatter
let print_tbreak = pp_print_tbreak std_formatter
let set_ellipsis_text = pp_set_ellipsis_text std_formatter
let get_ellipsis_text = pp_get_ellipsis_text std_formatter
let open_stag = pp_open_stag std_formatter
let close_stag = pp_close_stag std_formatter
let open_tag = pp_open_tag std_formatter
let close_tag = pp_close_tag std_formatter
let set_tags = pp_set_tags std_formatter
let set_print_tags = pp_set_print_tags std_formatter
let set_mark_tags = pp_set_mark_tags std_formatter
let get_print_tags = pp_get_print_tags std_formatter
let get_mark_tags = pp_get_mark_tags std_formatter
let set_formatter_out_channel = pp_set_formatter_out_channel std_formatter
let set_formatter_output_functions = pp_set_formatter_output_functions std_formatter
let get_formatter_output_functions = pp_get_formatter_output_functions std_formatter
let set_formatter_out_functions = pp_set_formatter_out_functions std_formatter
let get_formatter_out_functions = pp_get_formatter_out_functions std_formatter
let set_formatter_stag_functions = pp_set_formatter_stag_functions std_formatter
let get_formatter_stag_functions = pp_get_formatter_stag_functions std_formatter
let set_formatter_tag_functions = pp_set_formatter_tag_functions std_formatter
let get_formatter_tag_functions = pp_get_formatter_tag_functions std_formatter
let set_all_formatter_output_functions = pp_set_all_formatter_output_functions std_formatter
let get_all_formatter_output_functions = pp_get_all_formatter_output_functions std_formatter

module Args = struct
  type ('a, 'r) t = ('a, 'r) Format.Args.t = [] : ('r, 'r) t | (::) : 'a * ('b, 'r) t -> ('a -> 'b, 'r) t

  let rec apply : type a r. a -> (a, r) t -> r =
    fun f -> function [] -> f | x :: rest -> apply (f x) rest

  let rec ( @ ) : type a b r. (a, b) t -> (b, r) t -> (a, r) t =
    fun first second -> match first with [] -> second | x :: rest -> x :: (rest @ second)
end

let lfprintf f format arguments = Args.apply (fprintf f format) arguments
let lprintf format arguments = Args.apply (printf format) arguments
let leprintf format arguments = Args.apply (eprintf format) arguments
let lasprintf format arguments = Args.apply (asprintf format) arguments
let ldprintf format arguments f = lfprintf f format arguments
let ascii_width (_ : string) ~pos:(_ : int) ~(len : int) = len

let utf_8_scalar_width text ~pos ~len =
  let rec count at n =
    if at >= pos + len then n else count (at + Uchar.utf_decode_length (String.get_utf_8_uchar text at)) (n + 1)
  in
  count pos 0
