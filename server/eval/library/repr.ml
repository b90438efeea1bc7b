let phys_equal = ( == )
let equal = ( = )
let compare = compare
let min = min
let max = max
