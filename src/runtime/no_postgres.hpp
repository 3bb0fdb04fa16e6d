#pragma once

// PostgreSQL reports errors by longjmp, which skips destructors. Only pg/ may call it, and the
// build defines UNIVCLUST_PG_LAYER for that folder alone.
#if defined(POSTGRES_H) && !defined(UNIVCLUST_PG_LAYER)
#error "postgres.h may be included only from src/pg/"
#endif
