double read_bias(const char *path);
