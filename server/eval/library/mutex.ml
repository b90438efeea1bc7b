(* Only one domain runs at a time, so none can wait for a lock. *)

type t = { mutable is_locked : bool }

let create () = { is_locked = false }
let try_lock mutex = (not mutex.is_locked) && (mutex.is_locked <- true; true)
let lock mutex = if not (try_lock mutex) then raise (Sys_error "Mutex.lock: Resource deadlock avoided")

let unlock mutex =
  if mutex.is_locked then mutex.is_locked <- false else raise (Sys_error "Mutex.unlock: Operation not permitted")

let protect mutex work = lock mutex; Fun.protect ~finally:(fun () -> unlock mutex) work
