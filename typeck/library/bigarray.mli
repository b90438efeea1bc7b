(** Large arrays of numbers, laid out as in C or Fortran. *)

type float16_elt = Float16_elt
type float32_elt = Float32_elt
type float64_elt = Float64_elt
type int8_signed_elt = Int8_signed_elt
type int8_unsigned_elt = Int8_unsigned_elt
type int16_signed_elt = Int16_signed_elt
type int16_unsigned_elt = Int16_unsigned_elt
type int32_elt = Int32_elt
type int64_elt = Int64_elt
type int_elt = Int_elt
type nativeint_elt = Nativeint_elt
type complex32_elt = Complex32_elt
type complex64_elt = Complex64_elt

type ('a, 'b) kind =
  | Float32 : (float, float32_elt) kind
  | Float64 : (float, float64_elt) kind
  | Int8_signed : (int, int8_signed_elt) kind
  | Int8_unsigned : (int, int8_unsigned_elt) kind
  | Int16_signed : (int, int16_signed_elt) kind
  | Int16_unsigned : (int, int16_unsigned_elt) kind
  | Int32 : (int32, int32_elt) kind
  | Int64 : (int64, int64_elt) kind
  | Int : (int, int_elt) kind
  | Nativeint : (nativeint, nativeint_elt) kind
  | Complex32 : (Complex.t, complex32_elt) kind
  | Complex64 : (Complex.t, complex64_elt) kind
  | Char : (char, int8_unsigned_elt) kind
  | Float16 : (float, float16_elt) kind

val[@optional] float16 : (float, float16_elt) kind
val float32 : (float, float32_elt) kind
val float64 : (float, float64_elt) kind
val complex32 : (Complex.t, complex32_elt) kind
val complex64 : (Complex.t, complex64_elt) kind
val int8_signed : (int, int8_signed_elt) kind
val int8_unsigned : (int, int8_unsigned_elt) kind
val int16_signed : (int, int16_signed_elt) kind
val int16_unsigned : (int, int16_unsigned_elt) kind
val int : (int, int_elt) kind
val int32 : (int32, int32_elt) kind
val int64 : (int64, int64_elt) kind
val nativeint : (nativeint, nativeint_elt) kind
val char : (char, int8_unsigned_elt) kind
val kind_size_in_bytes : ('a, 'b) kind -> int
type c_layout = C_layout_typ
type fortran_layout = Fortran_layout_typ
type 'a layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout
val c_layout : c_layout layout
val fortran_layout : fortran_layout layout

module Genarray : sig
  type (!'a, !'b, !'c) t
  val[@optional] create : ('a, 'b) kind -> 'c layout -> int array -> ('a, 'b, 'c) t
  val[@optional] init : ('a, 'b) kind -> 'c layout -> int array -> (int array -> 'a) -> ('a, 'b, 'c) t
  val[@optional] num_dims : ('a, 'b, 'c) t -> int
  val[@optional] dims : ('a, 'b, 'c) t -> int array
  val[@optional] nth_dim : ('a, 'b, 'c) t -> int -> int
  val[@optional] kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  val[@optional] layout : ('a, 'b, 'c) t -> 'c layout
  val[@optional] change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  val[@optional] size_in_bytes : ('a, 'b, 'c) t -> int
  val[@optional] get : ('a, 'b, 'c) t -> int array -> 'a
  val[@optional] set : ('a, 'b, 'c) t -> int array -> 'a -> unit
  val[@optional] sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t
  val[@optional] sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t
  val[@optional] slice_left : ('a, 'b, c_layout) t -> int array -> ('a, 'b, c_layout) t
  val[@optional] slice_right : ('a, 'b, fortran_layout) t -> int array -> ('a, 'b, fortran_layout) t
  val[@optional] blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  val[@optional] fill : ('a, 'b, 'c) t -> 'a -> unit
end

module Array0 : sig
  type (!'a, !'b, !'c) t
  val[@optional] create : ('a, 'b) kind -> 'c layout -> ('a, 'b, 'c) t
  val[@optional] init : ('a, 'b) kind -> 'c layout -> 'a -> ('a, 'b, 'c) t
  val[@optional] kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  val[@optional] layout : ('a, 'b, 'c) t -> 'c layout
  val[@optional] change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  val[@optional] size_in_bytes : ('a, 'b, 'c) t -> int
  val[@optional] get : ('a, 'b, 'c) t -> 'a
  val[@optional] set : ('a, 'b, 'c) t -> 'a -> unit
  val[@optional] blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  val[@optional] fill : ('a, 'b, 'c) t -> 'a -> unit
  val[@optional] of_value : ('a, 'b) kind -> 'c layout -> 'a -> ('a, 'b, 'c) t
end

module Array1 : sig
  type (!'a, !'b, !'c) t
  val[@optional] create : ('a, 'b) kind -> 'c layout -> int -> ('a, 'b, 'c) t
  val[@optional] init : ('a, 'b) kind -> 'c layout -> int -> (int -> 'a) -> ('a, 'b, 'c) t
  val[@optional] dim : ('a, 'b, 'c) t -> int
  val[@optional] kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  val[@optional] layout : ('a, 'b, 'c) t -> 'c layout
  val[@optional] change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  val[@optional] size_in_bytes : ('a, 'b, 'c) t -> int
  val[@optional] get : ('a, 'b, 'c) t -> int -> 'a
  val[@optional] set : ('a, 'b, 'c) t -> int -> 'a -> unit
  val[@optional] sub : ('a, 'b, 'c) t -> int -> int -> ('a, 'b, 'c) t
  val[@optional] slice : ('a, 'b, 'c) t -> int -> ('a, 'b, 'c) Array0.t
  val[@optional] blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  val[@optional] fill : ('a, 'b, 'c) t -> 'a -> unit
  val[@optional] of_array : ('a, 'b) kind -> 'c layout -> 'a array -> ('a, 'b, 'c) t
  val[@optional] unsafe_get : ('a, 'b, 'c) t -> int -> 'a
  val[@optional] unsafe_set : ('a, 'b, 'c) t -> int -> 'a -> unit
end

module Array2 : sig
  type (!'a, !'b, !'c) t
  val[@optional] create : ('a, 'b) kind -> 'c layout -> int -> int -> ('a, 'b, 'c) t
  val[@optional] init : ('a, 'b) kind -> 'c layout -> int -> int -> (int -> int -> 'a) -> ('a, 'b, 'c) t
  val[@optional] dim1 : ('a, 'b, 'c) t -> int
  val[@optional] dim2 : ('a, 'b, 'c) t -> int
  val[@optional] kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  val[@optional] layout : ('a, 'b, 'c) t -> 'c layout
  val[@optional] change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  val[@optional] size_in_bytes : ('a, 'b, 'c) t -> int
  val[@optional] get : ('a, 'b, 'c) t -> int -> int -> 'a
  val[@optional] set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit
  val[@optional] sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t
  val[@optional] sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t
  val[@optional] slice_left : ('a, 'b, c_layout) t -> int -> ('a, 'b, c_layout) Array1.t
  val[@optional] slice_right : ('a, 'b, fortran_layout) t -> int -> ('a, 'b, fortran_layout) Array1.t
  val[@optional] blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  val[@optional] fill : ('a, 'b, 'c) t -> 'a -> unit
  val[@optional] of_array : ('a, 'b) kind -> 'c layout -> 'a array array -> ('a, 'b, 'c) t
  val[@optional] unsafe_get : ('a, 'b, 'c) t -> int -> int -> 'a
  val[@optional] unsafe_set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit
end

module Array3 : sig
  type (!'a, !'b, !'c) t
  val[@optional] create : ('a, 'b) kind -> 'c layout -> int -> int -> int -> ('a, 'b, 'c) t
  val[@optional] init : ('a, 'b) kind -> 'c layout -> int -> int -> int -> (int -> int -> int -> 'a) -> ('a, 'b, 'c) t
  val[@optional] dim1 : ('a, 'b, 'c) t -> int
  val[@optional] dim2 : ('a, 'b, 'c) t -> int
  val[@optional] dim3 : ('a, 'b, 'c) t -> int
  val[@optional] kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  val[@optional] layout : ('a, 'b, 'c) t -> 'c layout
  val[@optional] change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  val[@optional] size_in_bytes : ('a, 'b, 'c) t -> int
  val[@optional] get : ('a, 'b, 'c) t -> int -> int -> int -> 'a
  val[@optional] set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit
  val[@optional] sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t
  val[@optional] sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t
  val[@optional] slice_left_1 : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) Array1.t
  val[@optional] slice_right_1 : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) Array1.t
  val[@optional] slice_left_2 : ('a, 'b, c_layout) t -> int -> ('a, 'b, c_layout) Array2.t
  val[@optional] slice_right_2 : ('a, 'b, fortran_layout) t -> int -> ('a, 'b, fortran_layout) Array2.t
  val[@optional] blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  val[@optional] fill : ('a, 'b, 'c) t -> 'a -> unit
  val[@optional] of_array : ('a, 'b) kind -> 'c layout -> 'a array array array -> ('a, 'b, 'c) t
  val[@optional] unsafe_get : ('a, 'b, 'c) t -> int -> int -> int -> 'a
  val[@optional] unsafe_set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit
end

val genarray_of_array0 : ('a, 'b, 'c) Array0.t -> ('a, 'b, 'c) Genarray.t
val genarray_of_array1 : ('a, 'b, 'c) Array1.t -> ('a, 'b, 'c) Genarray.t
val genarray_of_array2 : ('a, 'b, 'c) Array2.t -> ('a, 'b, 'c) Genarray.t
val genarray_of_array3 : ('a, 'b, 'c) Array3.t -> ('a, 'b, 'c) Genarray.t
val array0_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array0.t
val array1_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array1.t
val array2_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array2.t
val array3_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array3.t
val reshape : ('a, 'b, 'c) Genarray.t -> int array -> ('a, 'b, 'c) Genarray.t
val reshape_0 : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array0.t
val reshape_1 : ('a, 'b, 'c) Genarray.t -> int -> ('a, 'b, 'c) Array1.t
val reshape_2 : ('a, 'b, 'c) Genarray.t -> int -> int -> ('a, 'b, 'c) Array2.t
val reshape_3 : ('a, 'b, 'c) Genarray.t -> int -> int -> int -> ('a, 'b, 'c) Array3.t
