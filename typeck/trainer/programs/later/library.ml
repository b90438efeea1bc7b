type book = { title : string; year : int; mutable copies : int }
type loan = { book : book; reader : string; mutable days : int }
type 'a shelf = { label : string; mutable contents_of : 'a list }

exception Unavailable of string

let loans : loan list ref = ref []
let next_ticket = ref 0

let ticket () =
  next_ticket := !next_ticket + 1;
  !next_ticket

let make ?(copies = 1) ~year title = { title; year; copies }

let shelve shelf item = shelf.contents_of <- item :: shelf.contents_of

let lend ~reader book =
  if book.copies = 0 then raise (Unavailable book.title);
  book.copies <- book.copies - 1;
  loans := { book; reader; days = 0 } :: !loans;
  ticket ()

let pass_day () = List.iter (fun loan -> loan.days <- loan.days + 1) !loans

let fine ~rate loan =
  if loan.days > 14 then rate *. float_of_int (loan.days - 14) else 0.0

let describe { title; year; _ } = Printf.sprintf "%s (%d)" title year

let by_reader () =
  let table = Hashtbl.create 8 in
  List.iter
    (fun loan ->
       let held = try Hashtbl.find table loan.reader with Not_found -> 0 in
       Hashtbl.replace table loan.reader (held + 1))
    !loans;
  table

let () =
  let atlas = make ~copies:2 ~year:1990 "Atlas" in
  let shelf = { label = "maps"; contents_of = [] } in
  shelve shelf atlas;
  let number = lend ~reader:"first" atlas in
  for _ = 1 to 20 do
    pass_day ()
  done;
  Printf.printf "ticket %d for %s\n" number (describe atlas);
  List.iter (fun loan -> Printf.printf "%.2f\n" (fine ~rate:0.1 loan)) !loans;
  Hashtbl.iter (fun reader held -> Printf.printf "%s has %d\n" reader held) (by_reader ())
