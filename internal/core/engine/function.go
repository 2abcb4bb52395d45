package engine

// Function is a single number as a function of one input, for an optimiser or a
// sampler. Each of its two programs is compiled when it is first called for.
type Function struct {
	x, y, aside         Vector
	plain, withGradient *call
	last                *call
}

// call is a program, and the memory of its input and results.
type call struct {
	*Program
	x, y, gradient, aside []float64
}

// NewFunction returns y as a function of the input x.
func NewFunction(x, y Vector) *Function { return &Function{x: x, y: y, aside: Of()} }

// With has each evaluation work out another vector too, which Aside returns.
func (f *Function) With(aside Vector) *Function { return &Function{x: f.x, y: f.y, aside: aside} }

// Eval returns the value at x and, unless gradient is nil, writes the gradient.
func (f *Function) Eval(x, gradient []float64) float64 {
	if gradient == nil {
		if f.plain == nil {
			f.plain = f.compile(Of())
		}
		f.last = f.plain
	} else {
		if f.withGradient == nil {
			f.withGradient = f.compile(Gradient(f.y, f.x))
		}
		f.last = f.withGradient
	}
	copy(f.last.x, x)
	f.last.Run()
	copy(gradient, f.last.gradient)
	return f.last.y[0]
}

// Aside returns the vector given to With, as the last Eval left it.
func (f *Function) Aside() []float64 { return f.last.aside }

func (f *Function) compile(gradient Vector) *call {
	c := &call{}
	c.Program = Outlets{&c.x: f.x, &c.y: f.y, &c.gradient: gradient, &c.aside: f.aside}.Compile()
	return c
}
