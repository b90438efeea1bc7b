type account = { owner : string; mutable balance : float; mutable history : string list }

exception Overdrawn of string * float

let next_number = ref 0

let fresh_number () =
  next_number := !next_number + 1;
  !next_number

let open_account owner =
  let note = "opened as number " ^ string_of_int (fresh_number ()) in
  { owner; balance = 0.0; history = [note] }

let record account verb amount =
  account.history <- (verb ^ " " ^ string_of_float amount) :: account.history

let deposit account amount =
  account.balance <- account.balance +. amount;
  record account "deposit" amount

let withdraw account amount =
  if amount > account.balance then raise (Overdrawn (account.owner, amount -. account.balance))
  else begin
    account.balance <- account.balance -. amount;
    record account "withdrawal" amount
  end

let transfer source target amount =
  try
    withdraw source amount;
    deposit target amount;
    None
  with Overdrawn (who, short) -> Some (who ^ " lacks " ^ string_of_float short)

let add_interest rate years account =
  for _ = 1 to years do
    deposit account (account.balance *. rate /. 100.0)
  done

let total accounts = List.fold_left (fun sum account -> sum +. account.balance) 0.0 accounts

let average accounts =
  if accounts = [] then None else Some (total accounts /. float_of_int (List.length accounts))
