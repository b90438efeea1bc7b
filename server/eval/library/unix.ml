(* The clock and the calendar. *)

open Unix

exception Unix_error of error * string * string

external gettimeofday : unit -> float = "now"
external sleepf : float -> unit = "sleep"
external time_zone : float -> int * bool = "time_zone"

let time () = floor (gettimeofday ())
let sleep seconds = sleepf (float_of_int seconds)
let times () = { tms_utime = Sys.time (); tms_stime = 0.; tms_cutime = 0.; tms_cstime = 0. }
let getenv = Sys.getenv
let getcwd = Sys.getcwd
let floor_div a b = (if a < 0 then a - b + 1 else a) / b
let floor_mod a b = a - (b * floor_div a b)

(* From the start of 1970 to the start of a month, which counts from 0 and may be past 11. Years
   that start in March have their leap day last. *)
let days_before year month =
  let year = year + floor_div (month - 2) 12 and month = floor_mod (month - 2) 12 in
  let leap_days = floor_div year 4 - floor_div year 100 + floor_div year 400 in
  (365 * year) + leap_days + (((153 * month) + 2) / 5) - 719468

let gmtime time =
  let seconds = int_of_float (floor time) in
  let day = floor_div seconds 86400 and second = floor_mod seconds 86400 in
  let rec last_at_most start_of guess =
    if start_of guess > day then last_at_most start_of (guess - 1) else guess
  in
  let year = last_at_most (fun year -> days_before year 0) (1972 + floor_div (400 * day) 146097) in
  let month = last_at_most (days_before year) 11 in
  {
    tm_sec = second mod 60;
    tm_min = second / 60 mod 60;
    tm_hour = second / 3600;
    tm_mday = 1 + day - days_before year month;
    tm_mon = month;
    tm_year = year - 1900;
    tm_wday = floor_mod (day + 4) 7;
    tm_yday = day - days_before year 0;
    tm_isdst = false;
  }

let localtime time =
  let offset, tm_isdst = time_zone time in
  { (gmtime (time +. float_of_int offset)) with tm_isdst }

let mktime date =
  let day = days_before (date.tm_year + 1900) date.tm_mon + date.tm_mday - 1 in
  let local = (86400 * day) + (3600 * date.tm_hour) + (60 * date.tm_min) + date.tm_sec in
  let with_zone_of guess = float_of_int (local - fst (time_zone guess)) in
  let time = with_zone_of (with_zone_of (float_of_int local)) in
  (time, localtime time)
