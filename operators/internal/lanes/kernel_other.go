//go:build !amd64 && !arm64

package lanes

func nativeKernels() []Kernel { return nil }
