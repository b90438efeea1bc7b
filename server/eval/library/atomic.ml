type 'a t = { mutable value : 'a }

let make value = { value }
let make_contended = make
let get atomic = atomic.value
let set atomic value = atomic.value <- value
let exchange atomic value = let old = atomic.value in atomic.value <- value; old
let compare_and_set atomic expected value = atomic.value == expected && (atomic.value <- value; true)
let fetch_and_add atomic n = exchange atomic (atomic.value + n)
let incr atomic = atomic.value <- atomic.value + 1
let decr atomic = atomic.value <- atomic.value - 1
