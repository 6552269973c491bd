compiler_sources += files('evaluate_f32.c', 'evaluate_f64.c', 'portable.c')
