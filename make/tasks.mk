# Tasks beyond PGXS's own. Those that install packages start make again, to find what is new.
.PHONY: deps demo bench dist deb

export PG_CONFIG BUILD
PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

deps:
	@scripts/install-deps test

demo:
	@scripts/install-deps demo
	@echo 'Building univclust'
	@$(MAKE) $(PARALLEL) --silent all
	@scripts/with-cluster psql -X -v map=$(BUILD)/demo.svg -f scripts/demo.sql

# Needs librsvg2-bin and pngquant.
docs/demo.png: demo
	rsvg-convert --zoom 1.5 $(BUILD)/demo.svg | pngquant --nofs 128 >$@

bench:
	@scripts/install-deps bench
	@$(MAKE) $(PARALLEL) --silent all $(BUILD)/two_mips
	@DATA='$(BENCH_DATA)' scripts/with-cluster -o shared_buffers=1GB -o max_wal_size=8GB -o jit=off \
	  -o autovacuum=off test/bench/run $(CASES)

$(BUILD)/two_mips: $(BUILD)/test/bench/two_mips.o
	$(CXX) $< -lglpk -o $@

dist:
	@mkdir -p $(BUILD)
	git archive --format=zip --prefix=univclust-$(EXTVERSION)/ -o $(BUILD)/univclust-$(EXTVERSION).zip HEAD

deb:
	@scripts/install-deps package
	$(MAKE) $(PARALLEL) all
	scripts/make-deb $(EXTVERSION) $(BUILD)

include make/test.mk make/lint.mk
