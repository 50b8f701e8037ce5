package masking

import "strings"

// This file holds the rules for values, as data. A name is split into lower-case
// words: accessToken, access_token and X-Access-Token all have the word "token".
// Two words in a row count as one too, so "apikey" covers APIKey and api_key.
var (
	// A name with one of these words, singular or plural, is secret.
	secretWords = set(`password passwd pwd passphrase passcode secret token jwt bearer credential cred
		authorization authorisation cookie otp totp cvv cvc ssn psk mnemonic
		apikey privatekey privkey accesskey signingkey encryptionkey masterkey hmackey authkey
		accountkey sharedkey sessionkey subscriptionkey licensekey sshkey tlskey ssecustomer
		appkey adminkey consumerkey decryptionkey cipherkey aeskey
		cardnumber cardnum cardno ccnumber creditcard securitycode socialsecurity
		pincode pinnumber pinhash passhash passkey
		clientassertion codeverifier recoverycode backupcode seedphrase keydata
		unsealkey recoverykey keyshare unsealshare recoveryshare secretshare keymaterial keybytes rootkey wrappingkey
		webhookkey integrationkey deploykey rsakey gpgkey pgpkey symmetrickey presharedkey deploymentkey
		authcode oauthcode devicecode verificationcode activationcode resetcode accesscode mfacode scratchcode
		samlresponse samlassertion recoveryphrase securityanswer keytab
		jsessionid phpsessid amzsignature googsignature`)

	// So is one with a word that ends in one of these, as PGPASSWORD does.
	secretEndings = strings.Fields(`password passwd secret token apikey`)

	// These are secret as the last word alone: dbPass is, and passRate is not.
	secretLastWords = set(`pass pw pin dbpass`)

	// These, as the last word, are secret if they name text. A struct is looked into.
	secretTextWords = set(`auth`)

	// A text is secret if these are the last word of its owner's name, and its own name. One
	// of holderWords may follow the owner's word, as in CardDetails.
	secretMembers = set(`card.number card.num card.no verification.code activation.code reset.code recovery.code mfa.code license.key`)
	holderWords   = set(`details info data input params request req`)

	// These are secret as the last word of a URL's query parameter.
	secretQueryWords = set(`sig signature key hmac`)

	// So are these as a whole name, if the value is too long to be a country's or a coupon's.
	secretLongQueryNames = set(`code ticket`)

	// So are these as the last word before any =, if the value is that long.
	secretLongWords = set(`sig signature`)

	// What follows one of these in a URL is the secret.
	secretPaths = strings.Fields(`hooks.slack.com/services/ discord.com/api/webhooks/ api.telegram.org/bot`)

	// The value of one of these flags may be user:password.
	userFlags = set(`-u --user --proxy-user`)

	// A secret value that starts with one of these goes on after a space.
	schemeWords = set(`bearer basic token digest negotiate ntlm apikey`)

	// A token of one of these is a cursor, and no secret.
	cursorWords = set(`page paging pagination next continuation cursor`)

	// A name that ends in one of these only describes a secret.
	describingWords = set(`name names namespace type types kind ref refs reference selector arn usage policy
		at expiry expires expiration ttl timeout lifetime`)

	// After one of these, the last word says nothing of the value: tokensByName.
	linkingWords = set(`by for per with from of and in`)

	// A name with one of these first, or last, is a quantity or a flag unless it is text.
	quantityFirstWords = set(`max min num count total has is use need needs require requires allow enable`)
	quantityLastWords  = set(`count counts len length size limit total used remaining budget attempts version
		age seconds secs minutes hours days ms index enabled required`)

	// The value beside a secret name is secret. These end the names of the two.
	keyWords   = strings.Fields(`key name field header k`)
	valueWords = strings.Fields(`value values val vals v`)

	// A long word that starts with one of these is a provider's token.
	tokenPrefixes = strings.Fields(`sk- sk_live_ sk_test_ rk_live_ whsec_ ghp_ gho_ ghu_ ghs_ ghr_ github_pat_ glpat-
		xoxb- xoxp- xoxa- AIza ya29. hvs.`)

	// After "token: " or "Bearer ", one of these goes on with a sentence.
	proseWords = set(`a an the of or and to for in is was has not no must cannot can could unable failed failure error invalid bad wrong
		missing empty expired required unknown unexpected unauthorized unauthenticated forbidden permission access
		too context connection dial read write open get post rpc sql eof timeout signature malformed
		token tokens auth authentication scheme prefix header realm`)
)

func set(words string) map[string]bool {
	members := map[string]bool{}
	for _, word := range strings.Fields(words) {
		members[word] = true
	}
	return members
}
