engine_sources += files('bag.c', 'post.c')
