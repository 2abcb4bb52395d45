package job

import (
	"encoding/binary"
	"errors"
	"math"
	"reflect"
	"unsafe"
)

// The codec writes values in field order with no names or types. Both ends are
// always the same build, and no user data are stored. Unlike JSON it keeps every bit
// of a float, and moves a slice of floats as one block.

func encode(pointer any) []byte { return appendValue(nil, reflect.ValueOf(pointer).Elem()) }

func appendValue(b []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case v.CanInt():
		return binary.AppendVarint(b, v.Int())
	case v.CanUint():
		return binary.AppendUvarint(b, v.Uint())
	case v.CanFloat():
		return binary.LittleEndian.AppendUint64(b, math.Float64bits(v.Float()))
	case kind == reflect.Bool:
		if v.Bool() {
			return append(b, 1)
		}
		return append(b, 0)
	case kind == reflect.String:
		return append(binary.AppendUvarint(b, uint64(v.Len())), v.String()...)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if f := v.Field(i); f.CanInterface() {
				b = appendValue(b, f)
			}
		}
		return b
	case kind == reflect.Array:
		return appendElements(b, v)
	case kind != reflect.Pointer && kind != reflect.Slice && kind != reflect.Map:
		panic("job: cannot send a " + v.Type().String())
	case v.IsNil():
		return append(b, 0)
	case kind == reflect.Pointer:
		return appendValue(append(b, 1), v.Elem())
	}
	b = binary.AppendUvarint(b, uint64(v.Len())+1)
	if v.Kind() == reflect.Map {
		for it := v.MapRange(); it.Next(); {
			b = appendValue(appendValue(b, it.Key()), it.Value())
		}
		return b
	}
	if raw, ok := block(v); ok {
		return append(b, raw...)
	}
	return appendElements(b, v)
}

func appendElements(b []byte, v reflect.Value) []byte {
	for i := range v.Len() {
		b = appendValue(b, v.Index(i))
	}
	return b
}

// block returns the memory of a slice of floats or bytes.
func block(v reflect.Value) ([]byte, bool) {
	switch elem := v.Type().Elem(); elem.Kind() {
	case reflect.Float64, reflect.Float32, reflect.Uint8:
		return unsafe.Slice((*byte)(v.UnsafePointer()), v.Len()*int(elem.Size())), true
	default:
		return nil, false
	}
}

func decode(data []byte, pointer any) error {
	d := decoder{rest: data}
	d.value(reflect.ValueOf(pointer).Elem())
	if d.short || len(d.rest) > 0 {
		return errors.New("a message to or from a worker was damaged")
	}
	return nil
}

// decoder reads zeros once it has run short of bytes.
type decoder struct {
	rest  []byte
	short bool
}

func (d *decoder) take(n uint64) []byte {
	if n > uint64(len(d.rest)) {
		d.rest, d.short = nil, true
		return nil
	}
	b := d.rest[:n]
	d.rest = d.rest[n:]
	return b
}

func (d *decoder) uint() uint64 {
	u, n := binary.Uvarint(d.rest)
	d.take(uint64(max(n, 1)))
	return u
}

func (d *decoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		u := d.uint()
		v.SetInt(int64(u>>1) ^ -int64(u&1))
	case v.CanUint():
		v.SetUint(d.uint())
	case v.CanFloat():
		if b := d.take(8); b != nil {
			v.SetFloat(math.Float64frombits(binary.LittleEndian.Uint64(b)))
		}
	case kind == reflect.Bool:
		v.SetBool(d.uint() == 1)
	case kind == reflect.String:
		v.SetString(string(d.take(d.uint())))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if f := v.Field(i); f.CanSet() {
				d.value(f)
			}
		}
	case kind == reflect.Array:
		d.elements(v)
	default:
		if n := d.uint(); n > 0 {
			d.contents(v, int(n-1))
		}
	}
}

// contents fills a pointer, map or slice that is not nil.
func (d *decoder) contents(v reflect.Value, n int) {
	switch t := v.Type(); t.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
		d.value(v.Elem())
	case reflect.Map:
		v.Set(reflect.MakeMapWithSize(t, n))
		for range n {
			key, elem := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			d.value(key)
			d.value(elem)
			v.SetMapIndex(key, elem)
		}
	default:
		v.Set(reflect.MakeSlice(t, n, n))
		if raw, ok := block(v); ok {
			copy(raw, d.take(uint64(len(raw))))
		} else {
			d.elements(v)
		}
	}
}

func (d *decoder) elements(v reflect.Value) {
	for i := range v.Len() {
		d.value(v.Index(i))
	}
}
