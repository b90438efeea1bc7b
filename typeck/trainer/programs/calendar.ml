type date = { year : int; month : int; day : int }
type event = { title : string; date : date; hours : float; room : string option }

let is_leap year = year mod 4 = 0 && (year mod 100 <> 0 || year mod 400 = 0)

let days_in year month =
  if month = 2 then if is_leap year then 29 else 28
  else if List.mem month [4; 6; 9; 11] then 30
  else 31

let make_date year month day =
  if month < 1 || day > days_in year month then None else Some { year; month; day }

let tomorrow date =
  if date.day < days_in date.year date.month then { date with day = date.day + 1 }
  else if date.month < 12 then { date with day = 1; month = date.month + 1 }
  else { year = date.year + 1; month = 1; day = 1 }

let rec later days date = if days = 0 then date else later (days - 1) (tomorrow date)

let show_date date = String.concat "-" (List.map string_of_int [date.year; date.month; date.day])

let describe event =
  let place = match event.room with Some room -> " in " ^ room | None -> "" in
  event.title ^ " on " ^ show_date event.date ^ place

let book room event = { event with room = Some room }

let busy date events =
  let hours = ref 0.0 in
  List.iter (fun event -> if event.date = date then hours := !hours +. event.hours) events;
  int_of_float (ceil !hours)

let rec weekly count event =
  if count <= 0 then [] else event :: weekly (count - 1) { event with date = later 7 event.date }
