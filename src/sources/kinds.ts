import { csaf } from './advisories/csaf.js';
import { cve, cve4 } from './advisories/cve.js';
import { cvrf } from './advisories/cvrf.js';
import { cycloneDxJson, cycloneDxXml } from './advisories/cyclonedx.js';
import { nvdEntry, nvdFeed, nvdLegacy, nvdXml } from './advisories/nvd.js';
import { osv } from './advisories/osv.js';
import type { JsonKind, TableKind, XmlKind } from './kind.js';
import { jsonCollection, xmlCollection } from './own/collection.js';
import { metricObject } from './own/metric-object.js';
import { ownCsv, recordLine } from './own/records.js';
import { awsInspector, awsSecurityHub } from './scanners/aws.js';
import { dependencyCheckJson, dependencyCheckXml } from './scanners/dependency-check.js';
import { grype } from './scanners/grype.js';
import { nessus } from './scanners/nessus.js';
import { nexpose } from './scanners/nexpose.js';
import { npmAudit } from './scanners/npm-audit.js';
import { openVas } from './scanners/openvas.js';
import { osvScanner } from './scanners/osv-scanner.js';
import { oval } from './scanners/oval.js';
import { qualysCsv, qualysXml } from './scanners/qualys.js';
import { sarif } from './scanners/sarif.js';
import { snyk } from './scanners/snyk.js';
import { spdx } from './scanners/spdx.js';
import { tenableCsv } from './scanners/tenable-csv.js';
import { trivy } from './scanners/trivy.js';

// In each list, the first kind that tells a document reads it.

export const JSON_KINDS: readonly JsonKind[] = [
  cve,
  jsonCollection,
  recordLine,
  cycloneDxJson,
  csaf,
  nvdLegacy,
  nvdFeed,
  nvdEntry,
  cve4,
  osv,
  metricObject,
  osvScanner,
  trivy,
  grype,
  snyk,
  dependencyCheckJson,
  npmAudit,
  awsInspector,
  awsSecurityHub,
  sarif,
  spdx,
];

export const XML_KINDS: readonly XmlKind[] = [
  xmlCollection,
  cvrf,
  cycloneDxXml,
  nvdXml,
  nessus,
  qualysXml,
  openVas,
  nexpose,
  dependencyCheckXml,
  oval,
];

export const TABLE_KINDS: readonly TableKind[] = [ownCsv, tenableCsv, qualysCsv];
