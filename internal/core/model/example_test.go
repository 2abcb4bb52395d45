package model_test

import (
	"fmt"
	"log"
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// A new process needs no derivative code. Here small animals die faster than large
// ones, M·(L/L₁)^−decline, and the engine gives the objective's slope by the decline.
func Example_newProcess() {
	s, err := maine.Stock("zone1a")
	if err != nil {
		log.Fatal(err)
	}
	m, err := model.New(s)
	if err != nil {
		log.Fatal(err)
	}
	v := m.Split(engine.Join(engine.Of(18, 0.13, 54, 0.14, 0.6), engine.Repeat(0, m.Years())))
	decline := new(engine.Graph).Input(1)

	relativeSize := engine.Of(s.Classes.Mids()...).Scale(1 / s.Classes.First)
	mortality := v[stock.M].Over(relativeSize.Log().Times(decline).Exp())
	processes := m.Processes(v)
	processes.Survival = mortality.Scale(-1).Exp()
	processes.Survivals = m.YearlySurvival(processes.Survival, m.MortalityDrift(v).Exp())
	processes.Start = m.Unfished(processes.Survival)

	objective := engine.NewFunction(decline, m.Objective(m.History(processes), v).Total)
	slope := make([]float64, 1)
	objective.Eval([]float64{1}, slope)
	difference := (objective.Eval([]float64{1.00001}, nil) - objective.Eval([]float64{0.99999}, nil)) / 0.00002
	fmt.Println("The slope is not zero:", math.Abs(slope[0]) > 1)
	fmt.Println("It matches a finite difference:", math.Abs(slope[0]/difference-1) < 1e-6)
	// Output:
	// The slope is not zero: true
	// It matches a finite difference: true
}
