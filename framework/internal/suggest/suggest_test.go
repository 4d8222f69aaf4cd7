package suggest

import "testing"

func TestClosestCountsLettersAndNotBytes(t *testing.T) {
	for wrong, want := range map[string]string{"tnet": "tent", "帐篷和炉子": "", "帐篷一号": "帐篷二号"} {
		if got, _ := Closest(wrong, []string{"tent", "帐篷二号"}); got != want {
			t.Errorf("%s: got %q, want %q", wrong, got, want)
		}
	}
}
