//go:build js && wasm

// Package browser joins Go to the scripts in package static. It is the only
// code that touches JavaScript.
package browser

import (
	"context"
	"errors"

	"github.com/hack-pad/safejs"
)

// bridge is what static/engine/start-go.js left for this program.
var bridge = must(safejs.Global().Get("echinoBridge"))

// must is for calls that fail only if the scripts and this package disagree.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func call(object safejs.Value, method string, args ...any) safejs.Value {
	return must(object.Call(method, args...))
}

func get(object safejs.Value, property string) safejs.Value { return must(object.Get(property)) }

func text(v safejs.Value) string { return must(v.String()) }

// callback wraps a function, which must not block.
func callback(f func(args []safejs.Value) any) safejs.Func {
	return must(safejs.FuncOf(func(_ safejs.Value, args []safejs.Value) any { return f(args) }))
}

func toBytes(array safejs.Value) []byte {
	data := make([]byte, must(array.Length()))
	must(safejs.CopyBytesToGo(data, array))
	return data
}

func fromBytes(data []byte) safejs.Value {
	array := must(get(safejs.Global(), "Uint8Array").New(len(data)))
	must(safejs.CopyBytesToJS(array, data))
	return array
}

// await blocks until a promise settles or ctx ends.
func await(ctx context.Context, promise safejs.Value) (safejs.Value, error) {
	type outcome struct {
		value safejs.Value
		err   error
	}
	settled := make(chan outcome, 1)
	var kept, broken safejs.Func
	settle := func(read func(safejs.Value) outcome) safejs.Func {
		return callback(func(args []safejs.Value) any {
			kept.Release()
			broken.Release()
			settled <- read(args[0])
			return nil
		})
	}
	kept = settle(func(value safejs.Value) outcome { return outcome{value: value} })
	broken = settle(func(reason safejs.Value) outcome { return outcome{err: errors.New(text(get(reason, "message")))} })
	call(promise, "then", kept.Value(), broken.Value())
	select {
	case o := <-settled:
		return o.value, o.err
	case <-ctx.Done():
		return safejs.Undefined(), ctx.Err()
	}
}

// wait calls a method that returns a promise, and blocks until it settles.
func wait(object safejs.Value, method string, args ...any) (safejs.Value, error) {
	return await(context.Background(), call(object, method, args...))
}
