CREATE TABLE "catalog_state" (
	"id" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"revision" integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE "classifiers" (
	"version" serial PRIMARY KEY NOT NULL,
	"model" jsonb NOT NULL,
	"evaluation" jsonb NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "data_sources" (
	"id" text PRIMARY KEY NOT NULL,
	"description" text NOT NULL,
	"url" text,
	"version" text NOT NULL,
	"credit" text,
	"generated" boolean DEFAULT false NOT NULL,
	"imported_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "installation" (
	"id" text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE "gene_loci" (
	"genome" text NOT NULL,
	"symbol" text NOT NULL,
	"chrom" text NOT NULL,
	"start" integer NOT NULL,
	"end" integer NOT NULL,
	"strand" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "genomes" (
	"id" text PRIMARY KEY NOT NULL,
	"chromosomes" jsonb NOT NULL,
	"aliases" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"generated" boolean DEFAULT false NOT NULL,
	"source_id" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "reference_data" (
	"hash" text PRIMARY KEY NOT NULL,
	"data" "bytea" NOT NULL,
	"last_used_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "reference_sets" (
	"genome" text NOT NULL,
	"kind" text NOT NULL,
	"db" text DEFAULT '' NOT NULL,
	"type" text DEFAULT '' NOT NULL,
	"hash" text NOT NULL,
	"file_hash" text,
	"size" integer NOT NULL,
	"source_id" text NOT NULL,
	CONSTRAINT "reference_sets_genome_kind_db_type_pk" PRIMARY KEY("genome","kind","db","type")
);
--> statement-breakpoint
CREATE TABLE "rloop_binding_proteins" (
	"symbol" text PRIMARY KEY NOT NULL,
	"nadel2015" double precision NOT NULL,
	"wang2018" double precision NOT NULL,
	"cristini2018" double precision NOT NULL,
	"combined" double precision NOT NULL
);
--> statement-breakpoint
CREATE TABLE "jobs" (
	"id" text PRIMARY KEY NOT NULL,
	"kind" text NOT NULL,
	"input" json NOT NULL,
	"state" text DEFAULT 'QUEUED' NOT NULL,
	"attempts" integer DEFAULT 0 NOT NULL,
	"progress" json,
	"result" json,
	"error" json,
	"contents" text[] NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"heartbeat_at" timestamp with time zone,
	"finished_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "region_sets" (
	"id" text PRIMARY KEY NOT NULL,
	"genome" text NOT NULL,
	"description" text NOT NULL,
	"size" integer NOT NULL,
	"records_samples" boolean NOT NULL,
	"longest" integer NOT NULL,
	"source_id" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "regions" (
	"id" text NOT NULL,
	"set_id" text NOT NULL,
	"position" integer NOT NULL,
	"chrom" text NOT NULL,
	"start" integer NOT NULL,
	"end" integer NOT NULL,
	"sources" text[] NOT NULL,
	"conservation" double precision,
	"study_count" integer NOT NULL,
	"genes" text[] NOT NULL,
	"gene_keys" text[] NOT NULL,
	"gene_ids" text[],
	"in_repeat" boolean,
	"in_rlfs" boolean,
	"samples" text[],
	"signal" jsonb,
	CONSTRAINT "regions_id_pk" PRIMARY KEY("id")
);
--> statement-breakpoint
CREATE TABLE "matched_rna_seq" (
	"sample" text NOT NULL,
	"rna_seq" text NOT NULL,
	"matched_on" text[] NOT NULL,
	CONSTRAINT "matched_rna_seq_sample_rna_seq_pk" PRIMARY KEY("sample","rna_seq")
);
--> statement-breakpoint
CREATE TABLE "modes" (
	"name" text PRIMARY KEY NOT NULL,
	"family" text NOT NULL,
	"ip_type" text NOT NULL,
	"strand_specific" boolean NOT NULL,
	"moiety" text NOT NULL,
	"bisulfite" boolean NOT NULL
);
--> statement-breakpoint
CREATE TABLE "published_results" (
	"kind" text NOT NULL,
	"sample" text NOT NULL,
	"value" jsonb NOT NULL,
	"source_id" text NOT NULL,
	CONSTRAINT "published_results_kind_sample_pk" PRIMARY KEY("kind","sample")
);
--> statement-breakpoint
CREATE TABLE "samples" (
	"accession" text PRIMARY KEY NOT NULL,
	"original_accession" text,
	"assay" text NOT NULL,
	"name" text,
	"genome" text NOT NULL,
	"study" text NOT NULL,
	"mode" text,
	"label" text,
	"published_prediction" text,
	"discarded" boolean DEFAULT false NOT NULL,
	"peak_count" integer,
	"condition" text,
	"tissue" text,
	"genotype" text,
	"treatment" text,
	"lab" text,
	"pubmed_id" text,
	"family" text,
	"ip_type" text,
	"strand_specific" boolean,
	"moiety" text,
	"bisulfite" boolean,
	"file_type" text,
	"paired_end" boolean,
	"read_length" integer,
	"effective_genome_size" bigint,
	"control_accession" text,
	"control_original_accession" text,
	"generated" boolean DEFAULT false NOT NULL,
	"source_id" text NOT NULL,
	"peaks_hash" text,
	"stored_peak_count" integer,
	"file_signatures" jsonb,
	"coverage" jsonb
);
--> statement-breakpoint
CREATE TABLE "contents" (
	"hash" text PRIMARY KEY NOT NULL,
	"size" bigint NOT NULL,
	"from_user" boolean NOT NULL
);
--> statement-breakpoint
CREATE TABLE "files" (
	"id" text PRIMARY KEY NOT NULL,
	"hash" text NOT NULL,
	"size" bigint NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "results" (
	"key" text PRIMARY KEY NOT NULL,
	"analysis" text NOT NULL,
	"inputs" text[] NOT NULL,
	"is_default" boolean NOT NULL,
	"value" json NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "uploads" (
	"id" text PRIMARY KEY NOT NULL,
	"name" text,
	"genome" text NOT NULL,
	"mode" text,
	"label" text,
	"peak_count" integer NOT NULL,
	"peaks_hash" text NOT NULL,
	"coverage" jsonb,
	"file_ids" text[] NOT NULL,
	"warnings" jsonb NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "gene_loci" ADD CONSTRAINT "gene_loci_genome_genomes_id_fk" FOREIGN KEY ("genome") REFERENCES "public"."genomes"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "genomes" ADD CONSTRAINT "genomes_source_id_data_sources_id_fk" FOREIGN KEY ("source_id") REFERENCES "public"."data_sources"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "reference_sets" ADD CONSTRAINT "reference_sets_genome_genomes_id_fk" FOREIGN KEY ("genome") REFERENCES "public"."genomes"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "reference_sets" ADD CONSTRAINT "reference_sets_hash_reference_data_hash_fk" FOREIGN KEY ("hash") REFERENCES "public"."reference_data"("hash") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "reference_sets" ADD CONSTRAINT "reference_sets_source_id_data_sources_id_fk" FOREIGN KEY ("source_id") REFERENCES "public"."data_sources"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "region_sets" ADD CONSTRAINT "region_sets_genome_genomes_id_fk" FOREIGN KEY ("genome") REFERENCES "public"."genomes"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "region_sets" ADD CONSTRAINT "region_sets_source_id_data_sources_id_fk" FOREIGN KEY ("source_id") REFERENCES "public"."data_sources"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "regions" ADD CONSTRAINT "regions_set_id_region_sets_id_fk" FOREIGN KEY ("set_id") REFERENCES "public"."region_sets"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "matched_rna_seq" ADD CONSTRAINT "matched_rna_seq_sample_samples_accession_fk" FOREIGN KEY ("sample") REFERENCES "public"."samples"("accession") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "matched_rna_seq" ADD CONSTRAINT "matched_rna_seq_rna_seq_samples_accession_fk" FOREIGN KEY ("rna_seq") REFERENCES "public"."samples"("accession") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "published_results" ADD CONSTRAINT "published_results_sample_samples_accession_fk" FOREIGN KEY ("sample") REFERENCES "public"."samples"("accession") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "published_results" ADD CONSTRAINT "published_results_source_id_data_sources_id_fk" FOREIGN KEY ("source_id") REFERENCES "public"."data_sources"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "samples" ADD CONSTRAINT "samples_genome_genomes_id_fk" FOREIGN KEY ("genome") REFERENCES "public"."genomes"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "samples" ADD CONSTRAINT "samples_source_id_data_sources_id_fk" FOREIGN KEY ("source_id") REFERENCES "public"."data_sources"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_genome_genomes_id_fk" FOREIGN KEY ("genome") REFERENCES "public"."genomes"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "gene_loci_symbol" ON "gene_loci" USING btree (upper("symbol"),"genome");--> statement-breakpoint
CREATE UNIQUE INDEX "genomes_id_any_case" ON "genomes" USING btree (lower("id"));--> statement-breakpoint
CREATE INDEX "jobs_state" ON "jobs" USING btree ("state","created_at");--> statement-breakpoint
CREATE INDEX "jobs_contents" ON "jobs" USING gin ("contents");--> statement-breakpoint
CREATE INDEX "regions_position" ON "regions" USING btree ("set_id","position");--> statement-breakpoint
CREATE INDEX "regions_interval" ON "regions" USING btree ("set_id","chrom","start");--> statement-breakpoint
CREATE INDEX "regions_conservation" ON "regions" USING btree ("set_id","conservation");--> statement-breakpoint
CREATE INDEX "regions_study_count" ON "regions" USING btree ("set_id","study_count");--> statement-breakpoint
CREATE INDEX "regions_flags" ON "regions" USING btree ("set_id","in_repeat","in_rlfs");--> statement-breakpoint
CREATE INDEX "regions_sources" ON "regions" USING gin ("sources");--> statement-breakpoint
CREATE INDEX "regions_genes" ON "regions" USING gin ("gene_keys");--> statement-breakpoint
CREATE INDEX "regions_samples" ON "regions" USING gin ("samples");--> statement-breakpoint
CREATE UNIQUE INDEX "samples_accession_any_case" ON "samples" USING btree (upper("accession"));--> statement-breakpoint
CREATE INDEX "samples_original_accession" ON "samples" USING btree (upper("original_accession"));--> statement-breakpoint
CREATE INDEX "samples_listing" ON "samples" USING btree ("generated","assay","accession");--> statement-breakpoint
CREATE INDEX "samples_peaks" ON "samples" USING btree ("peaks_hash");--> statement-breakpoint
CREATE INDEX "samples_coverage" ON "samples" USING gin ("coverage");--> statement-breakpoint
CREATE INDEX "samples_genome" ON "samples" USING btree (upper("genome"));--> statement-breakpoint
CREATE INDEX "samples_mode" ON "samples" USING btree (upper("mode"));--> statement-breakpoint
CREATE INDEX "samples_study" ON "samples" USING btree (upper("study"));--> statement-breakpoint
CREATE INDEX "samples_tissue" ON "samples" USING btree (upper("tissue"));--> statement-breakpoint
CREATE INDEX "samples_genotype" ON "samples" USING btree (upper("genotype"));--> statement-breakpoint
CREATE INDEX "samples_condition" ON "samples" USING btree (upper("condition"));--> statement-breakpoint
CREATE INDEX "samples_treatment" ON "samples" USING btree (upper("treatment"));--> statement-breakpoint
CREATE INDEX "samples_lab" ON "samples" USING btree (upper("lab"));--> statement-breakpoint
CREATE INDEX "samples_family" ON "samples" USING btree (upper("family"));--> statement-breakpoint
CREATE INDEX "samples_iptype" ON "samples" USING btree (upper("ip_type"));--> statement-breakpoint
CREATE INDEX "samples_moiety" ON "samples" USING btree (upper("moiety"));--> statement-breakpoint
CREATE INDEX "samples_pubmedid" ON "samples" USING btree (upper("pubmed_id"));--> statement-breakpoint
CREATE INDEX "samples_label" ON "samples" USING btree ("label");--> statement-breakpoint
CREATE INDEX "samples_publishedprediction" ON "samples" USING btree ("published_prediction");--> statement-breakpoint
CREATE INDEX "samples_discarded" ON "samples" USING btree ("discarded");--> statement-breakpoint
CREATE INDEX "samples_strandspecific" ON "samples" USING btree ("strand_specific");--> statement-breakpoint
CREATE INDEX "samples_pairedend" ON "samples" USING btree ("paired_end");--> statement-breakpoint
CREATE INDEX "samples_peakcount" ON "samples" USING btree ("peak_count");--> statement-breakpoint
CREATE INDEX "files_hash" ON "files" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "results_inputs" ON "results" USING gin ("inputs");--> statement-breakpoint
CREATE INDEX "uploads_peaks" ON "uploads" USING btree ("peaks_hash");--> statement-breakpoint
CREATE INDEX "uploads_coverage" ON "uploads" USING gin ("coverage");--> statement-breakpoint
CREATE INDEX "uploads_files" ON "uploads" USING gin ("file_ids");--> statement-breakpoint
INSERT INTO "installation" VALUES (gen_random_uuid());
