package mortalitypage

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/project"
	"echino/internal/testkit"
	"echino/internal/ui/uitest"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func fixture(t *testing.T) []byte { return testkit.Read(t, "testdata/v1.sections.json") }

func reopen(t *testing.T, data []byte) visit {
	t.Helper()
	v := open(t, uitest.NewHost(), "plan")
	p := project.Project{Stock: v.ws.Stock()}
	if err := json.Unmarshal(data, &p.Sections); err != nil {
		t.Fatal(err)
	}
	v.ws.Add(p)
	return v
}

func decoded(data []byte) (tree any) {
	_ = json.Unmarshal(data, &tree) // nil fails the caller's comparison
	return tree
}

func TestVersion1ComesBackWithItsResultsAndIsSavedWithoutLoss(t *testing.T) {
	v := reopen(t, fixture(t))
	for tab, want := range map[string]string{"Sizes and tags": "Second step", "Surveys": fromKept, "Planning": "With 300 sizes and 60 tags"} {
		v.Click(tab)
		v.Expect(want)
		v.lacks("Out of date")
	}
	v.sizes.save()
	v.surveys.save()
	v.plan.save()
	if again := testkit.Must(json.Marshal(testkit.Must(v.ws.Snapshot()).Sections)); !reflect.DeepEqual(decoded(again), decoded(fixture(t))) {
		t.Errorf("the sections came back as %s", again)
	}
}

// spoil replaces or shortens one value somewhere in a JSON tree.
func spoil(t *rapid.T, tree any, depth int) any {
	descend := depth < 2 || rapid.IntRange(0, 4).Draw(t, "descend") > 0
	switch v := tree.(type) {
	case map[string]any:
		if descend && len(v) > 0 {
			key := rapid.SampledFrom(slices.Sorted(maps.Keys(v))).Draw(t, "key")
			v[key] = spoil(t, v[key], depth+1)
			return v
		}
	case []any:
		if len(v) == 0 {
			break
		}
		i := rapid.IntRange(0, len(v)-1).Draw(t, "index")
		if !descend {
			return v[:i]
		}
		v[i] = spoil(t, v[i], depth+1)
		return v
	case float64:
		return rapid.SampledFrom([]float64{0, -1, 1e300}).Draw(t, "number")
	case string:
		return "damaged"
	case bool:
		return v
	}
	return nil
}

func TestADamagedProjectStillDraws(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		sections := decoded(fixture(t)).(map[string]any)
		tab := rapid.IntRange(0, len(tabKeys)-1).Draw(rt, "tab")
		for range 3 {
			spoil(rt, sections["mortality-"+tabKeys[tab]], 1)
		}
		v := reopen(t, testkit.Must(json.Marshal(sections)))
		v.show(tab)
		if html := v.HTML(); strings.Contains(html, "NaN") {
			rt.Fatal(html)
		}
		v.sizes.task.Reset()
		v.surveys.task.Reset()
	})
}
