package cli

import (
	"flag"

	"echino/internal/core/lefkovitch"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/tabular"
)

func init() {
	register(command{name: "matrix", args: "FILE", summary: "Analyse a projection matrix (column = from)", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		start, asJSON := startFlags(flags), jsonFlag(flags)
		rowIsFrom := flags.Bool("rows-from", false, "each row of the file, not each column, is a starting class")
		return func(e *env, args []string) error {
			path, err := oneArg(args, "matrix")
			if err != nil {
				return err
			}
			t, err := readTable(path)
			if err != nil {
				return err
			}
			file, err := lefkovitch.Read(t, *rowIsFrom)
			if err != nil {
				return err
			}
			model, err := lefkovitch.NewModel(file.Values, start())
			if err != nil {
				return fault.In(path, err)
			}
			model.Warnings = append(model.Warnings, t.Notes...)
			e.read(file.Reading)
			e.warn(model.Warnings)
			if *asJSON {
				return e.json(struct {
					Classes []string `json:"classes"`
					lefkovitch.Model
				}{file.Labels, model})
			}
			e.printModel(file.Labels, model)
			return nil
		}
	}})
}

// startFlags declares the flags of a projection.
func startFlags(flags *flag.FlagSet) func() lefkovitch.Start {
	numbers := numbersFlag(flags, "initial", "`numbers` in each class at the start of the projection (default 1,000 in all)")
	years := flags.Int("steps", 20, "`number` of years to project")
	return func() lefkovitch.Start { return lefkovitch.Start{Numbers: *numbers, Years: *years} }
}

func (e *env) printModel(labels []string, m lefkovitch.Model) {
	first, last := m.Projection[0], m.Projection[len(m.Projection)-1]
	e.printf("λ = %s\n\n", numfmt.Fixed(m.Lambda, 6))
	t := tabular.Table{Header: []string{
		"Class", "Stable distribution", "Reproductive value",
		"Numbers at the start", "After " + numfmt.Int(last.Year) + " years",
	}}
	for i, label := range labels {
		t.Add(
			tabular.Text(label), tabular.Fixed(m.Stable[i], 4), tabular.Sig(m.Reproductive[i], 4),
			tabular.Num(first.Numbers[i]), tabular.Num(last.Numbers[i]),
		)
	}
	t.Add(tabular.Text("All"), tabular.Cell{}, tabular.Cell{}, tabular.Num(first.Total), tabular.Num(last.Total))
	e.table(t)
	if m.Sensitivity != nil {
		e.printf("\nSensitivity of λ:\n")
		e.printMatrix(`to \ from`, labels, m.Sensitivity)
		e.printf("\nElasticity of λ:\n")
		e.printMatrix(`to \ from`, labels, m.Elasticity)
	}
}

func (e *env) printMatrix(corner string, labels []string, values [][]float64) {
	e.table(tabular.Matrix("", corner, labels, values, func(x float64) tabular.Cell {
		if x == 0 {
			return tabular.Int(0)
		}
		return tabular.Fixed(x, 4)
	}))
}
