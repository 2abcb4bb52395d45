package apiguard

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// spell writes a type without the names of parameters, which may change freely.
// It also describes any hidden type that it meets.
func (d *describer) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return d.instance(t)
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return "map[" + d.spell(t.Key()) + "]" + d.spell(t.Elem())
	case *types.Chan:
		return channels[t.Dir()] + d.spell(t.Elem())
	case *types.Signature:
		return "func" + d.signature(t)
	default:
		return types.TypeString(t, d.qualifier)
	}
}

var channels = map[types.ChanDir]string{
	types.SendRecv: "chan ",
	types.SendOnly: "chan<- ",
	types.RecvOnly: "<-chan ",
}

func (d *describer) instance(t *types.Named) string {
	if !slices.Contains(d.except.opaque, d.pkg.Path()) {
		d.reach(t)
	}
	var arguments []string
	for argument := range t.TypeArgs().Types() {
		arguments = append(arguments, d.spell(argument))
	}
	return d.qualified(t.Obj()) + bracketed(arguments)
}

func (d *describer) signature(s *types.Signature) string {
	params := d.tuple(s.Params())
	if last := len(params) - 1; s.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	text := d.typeParams(s.TypeParams()) + "(" + strings.Join(params, ", ") + ")"
	switch results := d.tuple(s.Results()); len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	default:
		return text + " (" + strings.Join(results, ", ") + ")"
	}
}

func (d *describer) tuple(t *types.Tuple) []string {
	var spelt []string
	for v := range t.Variables() {
		spelt = append(spelt, d.spell(v.Type()))
	}
	return spelt
}

func (d *describer) typeParams(list *types.TypeParamList) string {
	var spelt []string
	for param := range list.TypeParams() {
		spelt = append(spelt, param.Obj().Name()+" "+d.spell(param.Constraint()))
	}
	return bracketed(spelt)
}

func bracketed(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (d *describer) qualified(object *types.TypeName) string {
	if prefix := d.qualifier(object.Pkg()); prefix != "" {
		return prefix + "." + object.Name()
	}
	return object.Name()
}

// qualifier gives a whole path, since two packages may share a name. An internal package
// has only its name: no other module can spell its path, so it is free to move.
func (d *describer) qualifier(pkg *types.Package) string {
	switch {
	case pkg == nil || pkg.Path() == d.pkg.Path():
		return ""
	case isInternal(pkg.Path()):
		return pkg.Name()
	default:
		return pkg.Path()
	}
}
