// Crabs times the mode and its Hessian for one general stock, natively or in a browser,
// and prints JSON.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"runtime"
	"time"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/general/estimate"
)

// Timing is that of one stock. Its Seconds start before the model is recorded. Again is
// the same for a second fit from scratch, once a browser has compiled the code.
type Timing struct {
	Seconds, Again, Objective, OFL float64
	Gradients                      int
	Definite                       bool
}

func main() {
	var s general.Stock
	if err := json.Unmarshal([]byte(stockJSON), &s); err != nil {
		log.Fatal(err)
	}
	timing := fit(&s)
	timing.Again = fit(&s).Seconds
	out, _ := json.Marshal(timing)
	fmt.Println(string(out))
	if runtime.GOOS == "js" {
		select {} // a timer of Go's that fired after the exit would be an error in the page
	}
}

func fit(s *general.Stock) Timing {
	start := time.Now()
	m, err := dynamics.New(s)
	if err != nil {
		log.Fatal(err)
	}
	mode, err := estimate.FindMode(m, func(float64) {})
	if err != nil {
		log.Fatal(err)
	}
	timing := Timing{Objective: mode.Objective, Gradients: mode.Gradients}
	timing.Definite = estimate.NewCurvature(m, mode.Parameters) != nil
	timing.Seconds = time.Since(start).Seconds()
	timing.OFL = m.Future(m.Run(mode.Parameters).End).Official().OFL.Total
	return timing
}
