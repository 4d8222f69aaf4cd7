package format_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
)

func TestKindsAndBoundsComeBackFromMPS(t *testing.T) {
	const file = mpsRows + mpsColumns + " share cost 1 c 1\n free cost 1 c -1\n part cost 1\nRHS\n B c 1\nBOUNDS\n" +
		" BV B x\n LO B y -2\n PL B y\n UP B share 1\n MI B free\n UP B free 9\n LO B part 0.5\n UP B part 2.5\nENDATA"
	original, err := format.Read(strings.NewReader(file), "f", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var written bytes.Buffer
	if _, err := format.Write(&written, original, "mps"); err != nil {
		t.Fatal(err)
	}
	again, err := format.Read(bytes.NewReader(written.Bytes()), "f", format.Options{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, &written)
	}
	if got, want := spell(again.Compiled.Model), spell(original.Compiled.Model); got != want {
		t.Errorf("got\n%s\nwant\n%s\nfrom\n%s", got, want, &written)
	}
}
