let copy self = Obj.magic (Objects.copy (Obj.magic self))
let id self = (Obj.magic self : Objects.t).id
