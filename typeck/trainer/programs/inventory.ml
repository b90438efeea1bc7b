type item = { name : string; price : float; stock : int; tags : string list }
type order = { item : string; quantity : int }

let find name items = List.find_opt (fun item -> item.name = name) items
let worth item = item.price *. float_of_int item.stock
let tag label item = { item with tags = item.tags @ [label] }
let discount percent item = { item with price = item.price *. (1.0 -. percent /. 100.0) }

let rec replace changed = function
  | [] -> [changed]
  | item :: rest -> if item.name = changed.name then changed :: rest else item :: replace changed rest

let sell order items =
  match find order.item items with
  | None -> Error ("no such item: " ^ order.item)
  | Some item when item.stock < order.quantity -> Error ("only " ^ string_of_int item.stock ^ " left")
  | Some item -> Ok (replace { item with stock = item.stock - order.quantity } items)

let rec sell_all orders items =
  match orders with
  | [] -> Ok items
  | order :: rest -> Result.bind (sell order items) (sell_all rest)

let cheapest items =
  let better best item =
    match best with Some other when other.price <= item.price -> best | _ -> Some item
  in
  List.fold_left better None items

let report items =
  let sorted = List.sort (fun a b -> compare (worth b) (worth a)) items in
  List.iteri (fun at item -> Printf.printf "%d. %s %.2f\n" (at + 1) item.name (worth item)) sorted;
  print_newline ()
