package job

// Pack encodes a value as tasks do, for a file that only this build will read.
func Pack[T any](value T) []byte { return encode(&value) }

// Unpack reverses Pack.
func Unpack[T any](data []byte) (value T, err error) {
	err = decode(data, &value)
	return value, err
}
