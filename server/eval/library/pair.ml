let make a b = (a, b)
let fst = fst
let snd = snd
let swap (a, b) = (b, a)
let fold f (a, b) = f a b
let map f g (a, b) = let first = f a in (first, g b)
let iter f g (a, b) = let () = f a in let () = g b in ()
let map_fst f (a, b) = (f a, b)
let map_snd f (a, b) = (a, f b)
let equal first second (a, b) (c, d) = first a c && second b d
let compare first second (a, b) (c, d) = match first a c with 0 -> second b d | order -> order
