EXTENSION = univclust
EXTVERSION := $(shell sed -n "s/^default_version *= *'\(.*\)'/\1/p" $(wildcard univclust.control) </dev/null)
MODULE_big = univclust
DATA = $(wildcard sql/univclust--*.sql)
REGRESS = $(sort $(basename $(notdir $(filter-out $(DATA),$(wildcard sql/*.sql)))))
REGRESS_OPTS = --outputdir=$(BUILD)/regress
BUILD ?= build
EXTRA_CLEAN = $(BUILD)

.DEFAULT_GOAL = all
include make/compile.mk

OBJS = $(ENGINE_OBJECTS) $(SERVER_OBJECTS)
SHLIB_LINK = -Wl,--version-script=make/exports.map $(ENGINE_LIBS)

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs 2>/dev/null)
SERVER_INCLUDE := $(shell $(PG_CONFIG) --includedir-server 2>/dev/null)

ifeq ($(words $(wildcard $(PGXS) $(SERVER_INCLUDE)/postgres.h)),2)
override with_llvm = no
include $(PGXS)
# PGXS would link with the C compiler.
COMPILER = $(CXX)
else
all install uninstall installcheck:
	$(error $(PG_CONFIG) finds no PostgreSQL server headers. Run "make deps", or set PG_CONFIG)
clean:
	rm -rf $(EXTRA_CLEAN) $(MODULE_big).so
endif

include make/tasks.mk
