package fit

import (
	"slices"
	"testing"
)

func TestPlainNamesHaveNoBracketsAndStayDistinct(t *testing.T) {
	got := plainNames([]string{"L50", "L50[1998]", "q[Île, north]", "q[Île north]", "q[Île [north]]", "M[males,1980-1984]"})
	want := []string{"L50", "L50_1998", "q_Île_north", "q_Île_north.2", "q_Île_north.3", "M_males_1980_1984"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
