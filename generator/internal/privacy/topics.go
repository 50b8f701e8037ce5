package privacy

// This file holds every word by which a value is private. topic.go explains the columns, and
// list.go how the words are written. A test runs each row's examples and look-alikes.
//
// A word that is added here makes decogen log less, which is a correction. To take one away, or to
// add one to what excuses a value, makes it log more, and so belongs to a new edition.

// The words that several rows share.
const (
	intimateWords = `gender genders sex sexual* transgender lgbt* male female nonbinary gay lesbian bisexual heterosexual pronoun*
		religio* christian muslim jewish hindu buddhist catholic atheist caste political trade_union union_member*
		ethnic* racial hispanic latino indigenous nationality nationalities citizenship immigra* refugee asylum veteran
		marital married divorced widowed civil_status birth birthdate birthplace dob
		criminal felon* convict* bankrupt*
		blood diagnosis diagnoses diagnosed icd icd9 icd10 icd11 snomed disease* illness* disorder* comorbid* symptom*
		allergy allergies allergic medication* medical_condition* vaccinat* immuniz* immunis* genotype
		mental psychiatr* suicid* addict* smoker smoking alcoholic alcoholism depression depressed
		hiv aids hepatitis tuberculosis cancer diabet* covid* viral_load
		disability disabilities impairment* wheelchair pregnan* gestation* abortion* miscarriage* contracept*
		sick_leave maternity paternity parental_leave organ_donor visa_status`

	// In a struct or a method about an intimate fact, these name the fact itself.
	findingWords = `status state result outcome value type kind category class group level stage severity code`

	// These are intimate only in code about people, or about medicine.
	origins      = `race races orientation faith tribe denomination union`
	people       = `person persons people patient* employee* applicant* candidate* citizen* resident* student* demographic* census`
	medicalFacts = `condition conditions drug drugs medicine treatment therapy procedure infection infected positive negative mood`
	medicine     = `patient* medical clinic* hospital* prescription* ehr emr health_diary`

	contactWords = `email mail phone address zip postcode age birthday race orientation iban number num`

	moneyWords = `cents pence dollars euros amount money price cost salary wage income balance pay fee bonus credit debt revenue subtotal`
	// An owner with one of these in its name is about many things, so its total and its limit count them.
	listWords = `list page paged paginat* paging search query filter offset cursor
		orders invoices carts payments bills receipts quotes refunds purchases sales bookings transactions cards loans`
)

var topics = []topic{
	// Credentials. Whoever has the ID of one can use it.
	{
		hides: ID | Key, in: inOwn | inOwner | inAnyRecord | inPackage, bearer: true,
		words: listOf(`session sessions sess jsession nonce csrf magic`),
		examples: `id sessionID, id Session.ID, id Sessions:Delete(id), id session/Store:Delete(id), key Sessions:Get(key),
			id Sessions:Rotate(oldID), id Sessions:DeleteOthers(exceptID), id Sessions:DeleteOthers(survivorID), id Session.ReplacedByID`,
		lookAlikes: `id Session.UserID, id Session.KioskID, id Sessions:DeleteAll(userID), id Sessions:Attach(cartID),
			id Sessions:DeleteByKiosk(kioskID), id Sessions:DeleteAll(id UserID), id Users:DeleteOthers(exceptID), enum Session.State`,
	},
	// The same goes for the ID of anything that has a secret name.
	{
		hides: ID | Key, in: inOwner | inAnyRecord | inPackage, secretNames: true,
		examples:   `id GetAuthCode(id), id RefreshToken.ID, id Tokens:Revoke(keepID), key ValidateAPIKey(key)`,
		lookAlikes: `id ChangePassword(librarianID), id RefreshToken.ClientID, id Tokenizer.ID`,
	},
	// These are ordinary words, but name credentials in code about logging in.
	{
		hides: ID | Key, in: inOwn | inOwner | inAnyRecord,
		words: listOf(`code codes grant grants refresh state`), among: listOf(`auth oauth oauth2 oidc openid sso saml`),
		examples:   `id oauth/Code.ID, id oauth/Store:Save(refreshID), id OIDCStorage:GetGrant(id)`,
		lookAlikes: `id GetCode(id), id oauth/Store:GetClient(id), id oauth/Code.ClientID`,
	},
	// Links that let in whoever has them. A number can be guessed, so it is only that of their row.
	{
		hides: ID | Key, in: inOwn | inOwner, textOnly: true,
		nouns: listOf(`share shares share_link* shared_link* sharing_link* public_link* access_link* guest_link* download_link*
		login_link*
			invite invites invitation invitations invite_link* invitation_link* reset_link* verification_link* confirmation_link*
			activation_link* unsubscribe unsubscribe_link* signed_link* signed_url* presigned_url*`),
		endings: listOf(`id uid uuid guid ulid key code slug hash ref name`),
		examples: `id ShareLink.UID, id MemoShare.UID, id shareID, id GetShare(uid), id ShareLinkStore:Revoke(id), id Invitation.PublicID,
			key Invite.Code, key inviteCode, key PublicLink.Slug`,
		lookAlikes: `id MemoShare.ID int, id ShareLink.DocumentID, id Share(id), id ShareDocument(id), id InviteUser(id), id Link.ID,
			id Shareholder.ID, id SharedFolder.ID, key Share.Path, count ShareCount`,
	},
	// Codes that prove who one is, or that can be spent.
	{
		hides: Key, in: inOwn | inStruct | inMethod,
		nouns:      listOf(`verification activation reset recovery mfa login gift_card voucher`),
		endings:    listOf(`code key`),
		examples:   `key Verification.Code, key loginCode, key RedeemGiftCard(code)`,
		lookAlikes: `key Country.Code, key Verification.CountryCode, id Verification.ID`,
	},

	// What identifies a person outside the program. A package named email or tax holds ordinary records.
	{
		hides: ID | Key, in: inOwn | inOwner | inAnyRecord,
		words: listOf(`national tax taxpayer vat passport social citizen resident voter government gov personal identity
			license licence insurance email phone`),
		examples:   `id TaxID, id Passport.ID, key phoneNumber, key emailSlug, key GetPassport(number)`,
		lookAlikes: `id email/Store:Resend(id), id Passport.HolderID, flag EmailVerified, enum TaxType, count EmailCount`,
	},
	{
		hides: ID | Key, in: inOwn,
		words: listOf(`iban bban pan msisdn imei imsi mrn nhs nino aadhaar aadhar bsn cpf pesel medicare medicaid biometric
			id_number id_no id_card sort_code postcode zipcode postal_code post_code zip_code license_plate number_plate`),
		examples:   `key ibanNumber, id AadhaarID, key IDNumber, key zipCode`,
		lookAlikes: `id PanelID, key zipPath, key sortKey`,
	},
	// The numbers of cards, accounts and telephones.
	{
		hides: Key, in: inOwn | inOwner,
		nouns: listOf(`card cards cc credit debit account accounts acct bank routing wallet wallets payment_method* beneficiary payee
			mobile cell cellphone telephone tel fax whatsapp sms contact contacts caller callee landline house plate ssn tin`),
		endings: listOf(`number num no nr`),
		examples: `key Card.Number, key AddCard(number), key CardStore:Get(number), key GetCardByNumber(number), key CardDetails.Number,
			key mobileNumber, key bankAccountNumber, key routingNumber, key SendSMS(toNumber), key Pay(number CardNumber)`,
		lookAlikes: `key Order.Number, key orderNumber, key AddCard(orderNumber), key CardPayment.Number, key trackingNumber,
			key routingKey, id CardID, id AccountID, id MobileAppID, count ListCards(pageNumber)`,
	},
	{
		hides: Key, in: inOwn,
		endings:    listOf(`mobile telephone fax surname birthday age latitude longitude street`),
		examples:   `key mobile, key Surname`,
		lookAlikes: `flag IsMobile, key mobileVersion`,
	},
	// A person's name.
	{
		hides: Key, in: inOwn | inStruct,
		nouns: listOf(`first last middle given family maiden legal real person patient customer employee staff applicant student
			contact guardian caregiver holder cardholder passenger guest`),
		endings:    listOf(`name`),
		examples:   `key firstName, key Patient.Name, key Customer.FullName, key cardholderName`,
		lookAlikes: `key Bucket.Name, key Repository.FullName, key Patient.WardName, key userName`,
	},
	{
		hides: Key, in: inStruct,
		nouns: listOf(`user`), endings: listOf(`name`),
		examples:   `key User.Name, key User.DisplayName`,
		lookAlikes: `key UserGroup.Name, key GetUser(name)`,
	},
	// Where a person lives.
	{
		hides: Key, in: inOwn | inStruct,
		nouns: listOf(`home street postal mailing billing shipping delivery residential ip
			person patient customer employee user contact`),
		endings:    listOf(`address addr`),
		examples:   `key homeAddress, key Customer.Address`,
		lookAlikes: `key Dial(address), key Server.Address, id ShippingAddressID`,
	},
	{
		hides: Key, in: inOwn | inStruct,
		nouns: listOf(`address`), endings: listOf(`number line city town district county region state province zip code`),
		examples:   `key Address.Region, key ShippingAddress.Number`,
		lookAlikes: `key Bucket.Region, id Address.ID`,
	},
	// A type that holds such data may have a few constants, but it is no enum, and counts nothing.
	{
		hides: Enum, in: inOwn,
		endings:    listOf(contactWords),
		examples:   `enum to Email, enum Race, enum Age`,
		lookAlikes: `enum EmailKind, enum AddressType, duration MaxAge`,
	},
	{
		hides: Count, in: inType,
		endings:    listOf(contactWords),
		examples:   `count limit Age, count index CardNumber`,
		lookAlikes: `count PageNumber`,
	},

	// Intimate facts, in whatever form: a foreign key or a bool tells as much as a text.
	{
		hides: ID | Key | Enum | Flag | Count | Length | Duration, in: inOwn,
		words: listOf(intimateWords),
		examples: `id GenderID, id ReligionID, key diagnosisCode, enum SexAtBirth, enum EthnicGroup, enum MaritalStatus, flag HIVPositive,
			flag positive HIVResult, flag IsSmoker, count PregnancyCount, length Allergies, duration GestationalAge`,
		lookAlikes: `id PatientID, id PrescriptionID, id SussexID, id HiveID, enum DiagnosticLevel, enum HealthStatus, flag Healthy,
			flag Disabled, enum UnionKind, id PartyID`,
	},
	// So does the ID of a struct that stands for such a fact, unless that is one person's record. The id that
	// a method takes is more often the person's.
	{
		hides: ID, in: inStruct,
		words: listOf(intimateWords), unlessField: listOf(`patient_id person_id employee_id user_id`),
		examples:   `id Religion.ID, id Diagnosis.ID`,
		lookAlikes: `id Diagnosis.ID +PatientID, id Diagnosis.DoctorID, id SetReligion(id)`,
	},
	// Whatever else describes such a fact gives it away too.
	{
		hides: ID, in: inStruct,
		words: listOf(intimateWords), vague: listOf(findingWords),
		endings: listOf(`status_id result_id outcome_id type_id kind_id category_id class_id group_id level_id
			stage_id severity_id code_id`),
		examples:   `id HIVTest.ResultID +PatientID`,
		lookAlikes: `id HIVTest.LabID`,
	},
	{
		hides: Key | Enum | Flag, in: inOwner,
		words: listOf(intimateWords), vague: listOf(findingWords),
		examples: `flag HIVTest.Reactive, enum SetHIVStatus(status), flag IsPregnant(), key Diagnosis.Code, key AddDiagnosis(code)`,
		lookAlikes: `flag ListDiagnoses(includeDeleted), enum ListDiagnoses(order SortOrder), count ListDiagnoses(limit),
			enum Patient.Status`,
	},
	{
		hides: Enum | Flag, in: inOuter,
		words:      listOf(intimateWords),
		examples:   `flag HIVRecord.Test.Reactive`,
		lookAlikes: `id Diagnosis.Doctor.ID`,
	},
	{
		hides: ID | Key | Enum | Flag, in: inOwn | inStruct,
		words: listOf(origins), among: listOf(people), beside: listOf(`ethnic* religio* patient employee applicant`),
		examples:   `id Employee.RaceID, id Patient.Race.ID, enum Applicant.RaceGroup, id Profile.RaceID +EthnicityID`,
		lookAlikes: `id Runner.RaceID, id Races:Get(id), enum Race.Status, id Page.OrientationID`,
	},
	{
		hides: ID | Key | Enum | Flag, in: inOwn,
		words: listOf(medicalFacts), among: listOf(medicine), beside: listOf(`patient`),
		examples:   `id Prescription.DrugID, enum Patient.Condition, flag LabTest.Positive +PatientID`,
		lookAlikes: `enum Pod.ConditionStatus, id Stock.DrugID, flag File.Infected, id Experiment.TreatmentID`,
	},

	// Money. The ID of a price or of a salary's row is no amount.
	{
		hides: Key | Enum | Count, in: inOwn,
		endings:    listOf(moneyWords),
		examples:   `enum Price, count limit Cents, count NumCents, key amount`,
		lookAlikes: `id PriceID, enum FeeType, flag HasFee, count PriceCount, length Prices`,
	},
	{
		hides: Key | Enum | Flag | Count, in: inOwn,
		words:      listOf(`salary`),
		examples:   `enum SalaryType, flag SalaryGarnished`,
		lookAlikes: `id SalaryID, enum SalaryPayment.Status`,
	},
	{
		hides: ID | Key | Enum, in: inOwn | inStruct,
		words: listOf(`salary_band salary_grade salary_range salary_level pay_band pay_grade pay_scale wage_band
			income_band income_bracket income_range income_level income_group credit_score credit_rating`),
		examples:   `id SalaryBandID, enum IncomeBracket, id PayGrade.ID`,
		lookAlikes: `id PayrollID, enum PayMethod`,
	},
	// A total is an amount if it is that of something which is paid for, or stands beside an amount.
	{
		hides: Key | Count, in: inName | inOwner,
		words: listOf(`order orders invoice* cart carts basket* checkout* payment* pay bill bills billing receipt* quote quotes refund*
			purchase* sale sales charge* booking* reservation* transaction* transfer* expense* donation* payout* payroll* payslip*
			statement* ledger* wallet* line_item* subscription* estimate* fare* trip ride ticket rental tax grand`, moneyWords),
		endings: listOf(`total`), unless: listOf(listWords, `count stats statistics progress`), unlessBeside: listOf(listWords),
		examples: `count Order.Total, count Charge(total), count Invoices:Issue(total), count CartResponse.Total +ItemCount,
 key grandTotal`,
		lookAlikes: `count Page.Total, count OrderList.Total, count ListOrders(total), count SearchOrdersResponse.Total,
			count Orders:ByUser(total) +Orders, count CountOrderItems(total), count OrderStats.Total,
 count Order.ItemCount`,
	},
	{
		hides: Key | Count, in: inName,
		endings: listOf(`total`), beside: listOf(`currency tax vat discount tip`, moneyWords), unless: listOf(listWords, `count`),
		unlessBeside: listOf(listWords),
		examples:     `count Summary.Total +Currency, count OrderStats.Total +Revenue`,
		lookAlikes:   `count Summary.Total +Failed, count ListResponse.Total +Currency`,
	},
	// So is the limit of a card or a loan.
	{
		hides: Key | Count, in: inName | inStruct | inMethod,
		words:   listOf(`card credit loan overdraft spending withdrawal budget`),
		endings: listOf(`limit`), unless: listOf(listWords, `history recent`), unlessBeside: listOf(listWords),
		examples:   `count Card.Limit, count SetCreditLimit(limit), key overdraftLimit`,
		lookAlikes: `count ListCards(limit), count CardFilter.Limit, count CreditHistory(limit)`,
	},
}

// The words by which whose.go reads a name.
var (
	// A name that ends in one of these identifies.
	idWords = listOf(`id uid uuid guid ulid`)

	// These say which ID is meant, or where it is kept, but not whose it is: oldID is as bare as id.
	qualifiers = listOf(`old new prev previous current next from to source src target dest dst parent other raw store storage cache
		except exclude excluded excluding keep kept skip ignore ignored preserve retain this my own active last latest first original
		stale expired revoked replaced replacement rotated by after before since start end
		public external opaque unique short hashed signed encoded lookup link url full display primary`)

	// An ID whose name or type starts with one of these, as UserID does, is not that of its surroundings.
	owners = listOf(`user account customer member owner tenant org organization organisation team group project workspace client device`)

	// Nor is one whose name has one of these. What the interface mentions counts as such a thing too.
	things = listOf(`admin actor agent app application author creator employee staff student teacher patient player person profile subject
		principal operator driver merchant vendor seller buyer provider connector realm role company site shop
		school course class lesson exam browser
		order cart product item plan price payment invoice subscription booking event room channel chat conversation thread message
		game match document file folder upload job task workflow run request trace correlation node host server
		instance cluster region`)

	// A bool, an enum or a count with one of these in its name is about the call, and not about its owner.
	operations = listOf(`sort order ascending descending asc desc include exclude with force dry deleted archived sync job cache
		cached more`)

	// A type whose name ends in one of these only wraps the arguments or results of a call.
	envelopes = listOf(envelopeWords)
	// A type that is called just one of these is the record of whatever its package stores.
	records = listOf(`record data info entry item state row model entity document key`)
	// These end the name of a type, and do not change what it stands for.
	roles = listOf(envelopeWords, `store storage repo repository service server client manager dao db api
		record data info details row model entity dto`)
	// One of these ends the noun of a method.
	prepositions = listOf(`by for`)
)

const envelopeWords = `request req params input args options opts query filter command cmd response resp reply output result`
