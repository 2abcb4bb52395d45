package kernel

// Instruction sets the N numbers at the place Z in memory. X, Y and W are the
// places of vectors, and A and B those of single numbers, unless its Op says otherwise.
type Instruction struct {
	Op                  Op
	N, Z, X, Y, W, A, B int32
}

// Op is what an Instruction does.
type Op int32

// The operations.
const (
	// For N = 1.
	ScaleOne   Op = iota // a·x
	CombineOne           // a·x + b·y
	DotOne               // Σ x·y over W numbers
	DivideOne            // x/y

	// Element by element.
	Scale        // a·x
	CombineAll   // a·x + b·y
	Multiply     // a·x·y
	MultiplyAdd  // a·x·y + b·w
	Divide       // x/y
	Larger       // max(x, y)
	Smaller      // min(x, y)
	Below        // 1 if x < y, and otherwise 0
	Exp          // eˣ
	Log          // ln x
	Sqrt         // √x
	Logistic     // 1/(1 + e⁻ˣ)
	SoftCap      // x up to a, and above that a + (1 − a)·tanh((x − a)/(1 − a))
	SoftCapSlope // the slope of SoftCap where its result is x
	LnGamma      // ln Γ(x)
	Digamma      // ψ(x)
	GammaShare   // P(x, y), the regularised lower incomplete gamma function, and after z its slope by x

	// On a table that is stored row after row, where W counts the numbers in y.
	Dots  // each row of x dotted with y
	Outer // a row for each element of x, which is that element times y
	Mix   // the sum of the rows of x, each times its element of y

	// Along a vector.
	SumLogs // Σ ln x, over W numbers
	Carry   // zᵢ = xᵢ + a·zᵢ₋₁
	Gather  // zᵢ = x[listᵢ], for the list at W in the tables
	Scatter // z[listᵢ] is the sum of the xᵢ that are sent there, of which there are A

	// With a matrix M, whose entries are at Y and whose shape is at W in the tables.
	Product    // M·x, for M in blocks
	Substitute // z = M·(x∘z) + the vector at A, for M in blocks and lower triangular
	Eliminate  // the same, for M in a band
	Pairs      // the vector at A + xᵢ·yⱼ, laid out as the blocks of M: the slope of x·M·y by its entries
)

// run carries out the code in the memory m.
func run(code []Instruction, tables []int32, m []float64) {
	for i := range code {
		in := &code[i]
		switch in.Op {
		case ScaleOne:
			m[in.Z] = m[in.A] * m[in.X]
		case CombineOne:
			m[in.Z] = float64(m[in.A]*m[in.X]) + float64(m[in.B]*m[in.Y])
		case DotOne:
			m[in.Z] = dot(m[in.X:in.X+in.W], m[in.Y:])
		case DivideOne:
			m[in.Z] = m[in.X] / m[in.Y]
		case Scale:
			scale(m[in.Z:in.Z+in.N], m[in.X:], m[in.A])
		case CombineAll:
			combine(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], m[in.A], m[in.B])
		case Multiply:
			multiply(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], m[in.A])
		case MultiplyAdd:
			multiplyAdd(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], m[in.W:], m[in.A], m[in.B])
		case Divide:
			divide(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:])
		case Larger:
			larger(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:])
		case Smaller:
			smaller(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:])
		case Below:
			below(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:])
		case Exp:
			exponentials(m[in.Z:in.Z+in.N], m[in.X:])
		case Log:
			logarithms(m[in.Z:in.Z+in.N], m[in.X:])
		case Sqrt:
			roots(m[in.Z:in.Z+in.N], m[in.X:])
		case Logistic:
			logistics(m[in.Z:in.Z+in.N], m[in.X:])
		case SoftCap:
			softCap(m[in.Z:in.Z+in.N], m[in.X:], m[in.A])
		case SoftCapSlope:
			softCapSlope(m[in.Z:in.Z+in.N], m[in.X:], m[in.A])
		case LnGamma:
			lnGammas(m[in.Z:in.Z+in.N], m[in.X:])
		case Digamma:
			digammas(m[in.Z:in.Z+in.N], m[in.X:])
		case GammaShare:
			gammaShares(m[in.Z:in.Z+in.N], m[in.Z+in.N:], m[in.X:], m[in.Y:])
		case Dots:
			dots(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], int(in.W))
		case Outer:
			outer(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], int(in.W))
		case Mix:
			mix(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], int(in.W))
		case SumLogs:
			m[in.Z] = sumLogs(m[in.X : in.X+in.W])
		case Carry:
			carry(m[in.Z:in.Z+in.N], m[in.X:], m[in.A])
		case Gather:
			gather(m[in.Z:in.Z+in.N], m[in.X:], tables[in.W:])
		case Scatter:
			scatter(m[in.Z:in.Z+in.N], m[in.X:], tables[in.W:], int(in.A))
		case Product:
			product(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], tables[in.W:])
		case Substitute:
			substitute(m[in.Z:in.Z+in.N], m[in.X:], m[in.A:], m[in.Y:], tables[in.W:])
		case Eliminate:
			eliminate(m[in.Z:in.Z+in.N], m[in.X:], m[in.A:], m[in.Y:], m[in.Z+in.N:], tables[in.W:])
		case Pairs:
			pairs(m[in.Z:in.Z+in.N], m[in.X:], m[in.Y:], m[in.A:], tables[in.W:])
		}
	}
}
