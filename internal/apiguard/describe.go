package apiguard

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// exceptions are the parts of an API that are not promised.
type exceptions struct {
	// varying are the constants, as path.Name, whose values may change.
	varying []string
	// opaque are the packages whose functions and fields may take or give a hidden
	// type without promising its members. An alias promises them all the same.
	opaque []string
}

// describer gathers the lines of one package.
type describer struct {
	pkg    *types.Package
	except exceptions
	lines  []string
	// seen are the hidden types that have been described.
	seen map[*types.TypeName]bool
}

// describe returns what another module can rely on, in sorted lines. A compatible
// change only adds lines, and any other removes at least one.
func describe(packages []*types.Package, except exceptions) []string {
	var lines []string
	for _, pkg := range packages {
		d := describer{pkg: pkg, except: except, seen: map[*types.TypeName]bool{}}
		d.add("package %s", pkg.Name())
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				d.object(object)
			}
		}
		lines = append(lines, d.lines...)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func (d *describer) add(format string, args ...any) {
	d.lines = append(d.lines, d.pkg.Path()+": "+fmt.Sprintf(format, args...))
}

func (d *describer) object(object types.Object) {
	name := object.Name()
	switch object := object.(type) {
	case *types.Const:
		value := " = " + object.Val().ExactString()
		if slices.Contains(d.except.varying, d.pkg.Path()+"."+name) {
			value = ""
		}
		d.add("const %s %s%s", name, d.spell(object.Type()), value)
	case *types.Var:
		d.add("var %s %s", name, d.spell(object.Type()))
	case *types.Func:
		d.add("func %s%s", name, d.signature(object.Signature()))
	case *types.TypeName:
		d.typeName(object)
	}
}

func (d *describer) typeName(object *types.TypeName) {
	switch t := object.Type().(type) {
	case *types.Named:
		d.named(t)
	case *types.Alias:
		target := types.Unalias(t)
		d.add("type %s%s = %s", object.Name(), d.typeParams(t.TypeParams()), d.spell(target))
		if pointer, ok := target.(*types.Pointer); ok {
			target = pointer.Elem()
		}
		if named, ok := target.(*types.Named); ok {
			d.reach(named)
		}
	}
}

// reach describes a type that has no importable name, since its members can still be used.
func (d *describer) reach(t *types.Named) {
	object := t.Obj()
	if object.Pkg() == nil || d.seen[object] {
		return
	}
	if object.Exported() && !isInternal(object.Pkg().Path()) {
		return
	}
	d.seen[object] = true
	d.named(t.Origin())
}

func (d *describer) named(t *types.Named) {
	name := d.qualified(t.Obj())
	head := "type " + name + d.typeParams(t.TypeParams())
	switch under := t.Underlying().(type) {
	case *types.Struct:
		d.add("%s struct", head)
		d.fields(name, t)
	case *types.Interface:
		d.add("%s %s", head, d.methodNames(under))
	default:
		d.add("%s %s", head, d.spell(under))
	}
	d.methods(name, t)
	d.methods("*"+name, types.NewPointer(t))
}

// methodNames puts all of an interface's methods on one line, so that a new one changes
// that line: it would break whatever implements the interface. A sealed one may gain methods.
func (d *describer) methodNames(t *types.Interface) string {
	if !t.IsMethodSet() {
		return d.spell(t)
	}
	var names []string
	for method := range t.Methods() {
		if !method.Exported() {
			return "interface, sealed"
		}
		names = append(names, method.Name())
	}
	return "interface { " + strings.Join(names, ", ") + " }"
}

func (d *describer) methods(receiver string, t types.Type) {
	for selection := range types.NewMethodSet(t).Methods() {
		if method := selection.Obj().(*types.Func); method.Exported() && !onValue(t, method) {
			d.add("method (%s) %s%s", receiver, method.Name(), d.signature(method.Signature()))
		}
	}
}

// onValue reports whether t is a pointer that has the method only because its element does.
func onValue(t types.Type, method *types.Func) bool {
	pointer, ok := t.(*types.Pointer)
	return ok && types.NewMethodSet(pointer.Elem()).Lookup(method.Pkg(), method.Name()) != nil
}

// fields describes a struct's own fields, and those that embedding promotes.
func (d *describer) fields(name string, t *types.Named) {
	open := false
	for _, candidate := range fieldNames(t, map[types.Type]bool{}) {
		object, path, _ := types.LookupFieldOrMethod(t, true, d.pkg, candidate)
		field, ok := object.(*types.Var)
		if !ok {
			continue
		}
		open = true
		remark := ""
		if len(path) > 1 {
			remark = ", promoted"
		} else if field.Embedded() {
			remark = ", embedded"
		}
		d.add("field %s.%s %s%s", name, candidate, d.spell(field.Type()), remark)
	}
	if open && types.Comparable(t) {
		d.add("type %s is comparable", name)
	}
}

// fieldNames returns the exported names of a struct's fields, at any depth of embedding.
func fieldNames(t types.Type, seen map[types.Type]bool) []string {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	fields, ok := t.Underlying().(*types.Struct)
	if !ok || seen[t] {
		return nil
	}
	seen[t] = true
	var names []string
	for field := range fields.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if field.Embedded() {
			names = append(names, fieldNames(field.Type(), seen)...)
		}
	}
	return names
}
