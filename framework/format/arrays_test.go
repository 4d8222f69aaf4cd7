package format_test

import (
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
)

// arrays holds 3 x0 x1, counted twice, and a constant of 0.5.
const arrays = "\x93CUTWORK" + `{"kind":"qubo","variables":2,"parts":[{"type":"i8","terms":1,"bytes":8,"twice":true},{"type":"text","terms":1,"bytes":4}]}` +
	"\n\x00\x00\x00\x00\x01\x00\x00\x00\x03\x00\x00\x00\x00\x00\x00\x00" + "\xff\xff\xff\xff\xff\xff\xff\xff0.5 "

func TestArraysAreReadWholeOrNotAtAll(t *testing.T) {
	in, err := format.Read(strings.NewReader(arrays), "f", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := in.Decode(in.Encode([]int{1, 1})).Objective.String(); got != "6.5" {
		t.Errorf("got %s", got)
	}
	damaged := []string{strings.Replace(arrays, `"terms":1`, `"terms":-1`, 1), strings.Replace(arrays, "i8", "f4", 1), strings.Replace(arrays, ":2,", ":1,", 1)}
	for length := len("\x93CUTWORK"); length < len(arrays); length++ {
		damaged = append(damaged, arrays[:length])
	}
	for _, content := range damaged {
		if _, err := format.Read(strings.NewReader(content), "f", format.Options{}); err == nil {
			t.Errorf("%q was read", content)
		}
	}
}
