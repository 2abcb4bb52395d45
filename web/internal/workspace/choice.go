package workspace

import (
	"net/url"
	"reflect"

	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Choice is the current stock's model. A built-in stock is still built in under any.
func (w *Workspace) Choice() adaptive.Choice { return w.doc.Stock.Model() }

// SetChoice changes it.
func (w *Workspace) SetChoice(choice adaptive.Choice) {
	switch {
	case reflect.DeepEqual(choice, w.Choice()):
	case w.untouched(): // a visitor who only looks is left with no project
		w.doc.Stock, w.doc.derived = under(w.doc.Stock, choice), derived{}
		w.remember()
		w.correctAddress()
	default:
		w.Edit("the choice of model", func(s *stock.Stock) { s.SetModel(choice) })
	}
}

// Welcome gives the adaptive model to someone who has not been here before. Call it
// before the first Follow, since an address that names a stock means the classic one.
func (w *Workspace) Welcome() {
	if w.newcomer {
		w.newcomer = false
		w.switchTo(builtInDocument(defaultStock, adaptive.Choice{Model: adaptive.Adaptive}))
	}
}

// under returns a copy of a stock with another model.
func under(s *stock.Stock, choice adaptive.Choice) *stock.Stock {
	s = s.Clone()
	s.SetModel(choice)
	return s
}

// choiceIn reads the model that an address asks for.
func choiceIn(query url.Values) (adaptive.Choice, error) {
	choice := adaptive.Choice{
		Model:   adaptive.Model(query.Get("model")),
		With:    adaptive.Split(query.Get("with")),
		Without: adaptive.Split(query.Get("without")),
	}
	if err := choice.Validate(); err != nil {
		return adaptive.Choice{}, fault.New("the address", err.Fix, "%s", err.Cause)
	}
	return choice, nil
}

// namesModel reports whether an address says anything of the model.
func namesModel(query url.Values) bool {
	return query.Get("model") != "" || query.Get("with") != "" || query.Get("without") != ""
}

// putChoice makes an address ask for a model.
func putChoice(query url.Values, choice adaptive.Choice) {
	for key, value := range map[string]string{
		"model": string(choice.Model), "with": adaptive.Join(choice.With), "without": adaptive.Join(choice.Without),
	} {
		query.Del(key)
		if value != "" {
			query.Set(key, value)
		}
	}
}

// followModel obeys what an address says of the model. A built-in stock that it names is classic by itself.
func (w *Workspace) followModel(query url.Values) error {
	asked, err := choiceIn(query)
	own := w.Choice()
	if query.Get("stock") != "" && (own.Any() || w.untouched()) {
		own = adaptive.Choice{}
	}
	w.SetChoice(own.Under(asked))
	return err
}
